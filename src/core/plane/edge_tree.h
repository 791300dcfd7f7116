// The points, lines and rings of a shape in the plane, indexed so that no test walks them all.
#pragma once

#include <cstdint>
#include <vector>

#include "core/plane/rect.h"
#include "core/shape/shape.h"

namespace sfc {

// Consecutive edges lie close together, so a tree of rectangles over them needs no sorting, and is
// built in one pass.
class EdgeTree {
  public:
    // Software disagrees about what is inside where rings overlap or wind more than once, or where
    // a hole lies outside its shell.
    enum class Side : std::uint8_t { kOutside, kInside, kDisputed };

    // The shape must be regular and not empty.
    explicit EdgeTree(const Shape& shape);

    const Rect& bounds() const { return levels_.back().front(); }
    Vec2 first_vertex() const { return vertices_.front(); }
    bool is_polygonal() const { return is_polygonal_; }
    bool has_holes() const { return has_holes_; }

    // To the nearest edge or point.
    double distance(Vec2 p) const;
    bool comes_within(Vec2 p, double distance) const;

    // `p` must be clear of every edge.
    Side side(Vec2 p) const;

    // In bytes.
    std::size_t memory_used() const {
        return vertices_.capacity() * sizeof(Vec2) +
               runs_.capacity() * (sizeof(Run) + 2 * sizeof(Rect));
    }

  private:
    // Up to kFanOut edges of one part.
    struct Run {
        std::uint32_t first_vertex;
        std::uint32_t last_vertex;
        std::int32_t ring;   // its part's number; negative for a point or a line
        std::int32_t shell;  // likewise of the shell that it belongs to
    };

    struct Winding {
        const Run* run;
        int turns;
    };

    // Calls visit(run), in order, on every run for which `is_wanted` holds of all rectangles above
    // it. Stops once that returns true, and returns whether it did.
    template <typename IsWanted, typename Visit>
    bool walk(std::size_t level, std::size_t first, IsWanted& is_wanted, Visit& visit) const;

    double squared_distance(const Run& run, Vec2 p) const;
    void find_nearest(std::size_t level, std::size_t first, Vec2 p, double& least) const;

    bool is_polygonal_;
    bool has_holes_;
    std::vector<Vec2> vertices_;
    std::vector<Run> runs_;
    std::vector<std::vector<Rect>> levels_;  // the first is of the runs, and the last has one
};

}  // namespace sfc
