// How large the cells of each level are, and which cell is large enough for a cap.
#pragma once

#include <array>
#include <optional>

#include "core/cell/cell.h"
#include "core/sphere/arc.h"

namespace sfc {

namespace detail {

// A domain is a flat triangle 0.8865 from the Earth's centre. Every second level halves its
// cells, whose farthest vertex is 0.5701 (even levels) or 0.4070 (odd) from their centre at
// the domain's scale. Dividing by 0.8865 bounds the angle.
constexpr std::array<Arc, kLeafLevel + 1> cell_radii() {
    std::array<Arc, kLeafLevel + 1> radii{};
    for (int level = 0; level <= kLeafLevel; ++level) {
        const double angle = (level % 2 == 0 ? 1.2863 : 0.9182) / (1 << (level / 2));
        const double half = angle / 2 + 4 * kTolerance;
        radii[level] = Arc::from_half_tangent(half * (1 + half * half / 2));
    }
    return radii;
}

inline constexpr std::array<Arc, kLeafLevel + 1> kCellRadii = cell_radii();

}  // namespace detail

// Every point of a cell is nearer than this to its centre, with 8 * kTolerance to spare.
constexpr Arc cell_radius(int level) { return detail::kCellRadii[level]; }

// The level whose cells have about that radius.
int level_of_radius(Arc radius);

// The longest side of any cell of the level, in metres, rounded up in its seventh digit.
double longest_side(int level);

// The coarsest level whose sides are at most that long, or the leaf level if there is none.
// Throws unless `metres` is finite and not negative.
int level_for(double metres);

// In square metres.
double cell_area(Cell cell);

// A small cell that holds the cap well clear of its sides; none if the cap reaches across roots.
std::optional<Cell> enclosing_cell(const Cap& cap);

}  // namespace sfc
