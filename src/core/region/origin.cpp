#include "core/region/origin.h"

#include <algorithm>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/sphere/sphere.h"

namespace sfc {
namespace {

// Covers both the rounding of a distance and its snapping to zero.
constexpr Arc kBoundMargin = Arc::tiny(2 * kTolerance);

Arc from_vertices(const Triangle& s, const Triangle& t) {
    return std::min({distance(s.a, t), distance(s.b, t), distance(s.c, t)});
}

}  // namespace

Origin::Origin(Cell cell)
    : bound_{center_of(cell), cell_radius(cell.level())},
      cell_(cell),
      triangle_(triangle_of(cell)) {}

Arc Origin::distance_to(Cell cell) const {
    if (cell_ && cell_->overlaps(cell)) return Arc::zero();
    const Triangle t = triangle_of(cell);
    // Cells that are not nested never cross, so one of the two nearest points is a vertex.
    const Arc least = cell_ ? std::min(from_vertices(triangle_, t), from_vertices(t, triangle_))
                            : distance(bound_.center, t);
    return least > Arc::tiny(kTolerance) ? least : Arc::zero();
}

Arc Origin::lower_bound(Cell cell) const {
    if (cell_ && !cell_->is_leaf()) return distance_to(cell) - kBoundMargin;
    return distance(bound_.center, triangle_of(cell)) - (bound_.radius + kBoundMargin);
}

Arc Origin::lower_bound_outside(Cell cell) const {
    return depth_inside(bound_.center, triangle_of(cell)) - (bound_.radius + kBoundMargin);
}

}  // namespace sfc
