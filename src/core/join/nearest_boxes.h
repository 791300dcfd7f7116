// The boxes of a tree, nearest first.
#pragma once

#include "core/join/box_tree.h"

namespace sfc {

class NearestBoxes {
  public:
    struct Found {
        std::uint32_t place;
        double gap;    // no two points of the boxes are nearer
        double reach;  // nor farther apart
    };

    // The tree must outlive the search. Starting again reuses the memory.
    void start(const BoxTree& tree, const FloatBox& from);

    // No box that is yet to be taken has a smaller gap. None if there is no such box.
    std::optional<double> least_gap() const;

    // There must be one.
    Found take();

  private:
    // A node that has been opened, with the squared gap of each child that is yet to be visited.
    struct Opened {
        std::array<float, BoxTree::kFanOut> gaps;
        std::uint32_t level;
        std::uint32_t node;
    };

    // The nearest such child. Most are never wanted, so the queue has just one for each node.
    struct Entry {
        float gap;
        std::uint32_t opened : 29;
        std::uint32_t child : 3;

        bool operator<(const Entry& other) const { return gap > other.gap; }
    };

    Entry open(std::uint32_t level, std::uint32_t node);
    Entry nearest_of(std::uint32_t opened);
    void push(Entry entry);

    const BoxTree* tree_ = nullptr;
    FloatBox from_{};
    std::vector<Opened> opened_;
    std::vector<Entry> queue_;
};

}  // namespace sfc
