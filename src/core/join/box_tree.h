// A tree of boxes that is packed once and then only searched, in the plane or in space.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/sphere/space_box.h"

namespace sfc {

// Its sides are finite.
struct FloatBox {
    std::array<float, 3> low;
    std::array<float, 3> high;

    // It reaches at least one float past `box` each way, unless it is cut off at the largest.
    static FloatBox round(const SpaceBox& box);

    Vec3 center() const;
    void join(const FloatBox& other);
};

class BoxTree {
  public:
    static constexpr std::uint32_t kFanOut = 8;

    // While it is being packed, the boxes themselves included.
    static constexpr std::size_t kBytesPerBox = 72;

    // Boxes are known by their places in `boxes`. If `is_flat`, z is ignored.
    void pack(const std::vector<FloatBox>& boxes, bool is_flat);
    void clear() { *this = {}; }

    // The boxes that meet another, one at a time. The tree must outlive the search.
    class Search {
      public:
        void start(const BoxTree& tree, const FloatBox& box);
        std::optional<std::uint32_t> next();

      private:
        // A node on the way down, and a bit for each child that is yet to be visited.
        struct Step {
            std::uint32_t node;
            std::uint32_t children;
        };

        void enter(std::uint32_t node);

        const BoxTree* tree_ = nullptr;
        FloatBox box_{};
        std::size_t depth_ = 0;
        std::array<Step, 12> path_{};
    };

  private:
    friend class NearestBoxes;

    using Lanes = float __attribute__((vector_size(kFanOut / 2 * sizeof(float))));

    // The boxes of its children, side by side for vector instructions. A missing child's is empty.
    struct alignas(64) Node {
        struct Axis {
            std::array<Lanes, 2> low;
            std::array<Lanes, 2> high;
        };
        std::array<Axis, 3> axes;

        void set(std::uint32_t child, const FloatBox& box);
        FloatBox get(std::uint32_t child) const;
    };

    // From the root down. The children of node i are kFanOut nodes of the next level from
    // i * kFanOut on, and on the last level they are boxes.
    std::vector<std::vector<Node>> levels_;
    std::vector<std::uint32_t> places_;  // of the boxes, in the tree's order
    std::size_t axis_count_ = 0;
};

}  // namespace sfc
