#include "core/circle.h"

#include "core/cell_size.h"
#include "core/decode.h"
#include "core/sphere.h"

namespace sfc {

Circle::Circle(const Target& center, double metres)
    : center_(center), radius_(Arc::from_metres(metres)), leaf_limits_(limits_at(kLeafLevel)) {
    check_length("radius", metres);
}

Circle::Limits Circle::limits_at(int level) const {
    const Arc size = cell_radius(level);
    const Arc inside_below = radius_ < Arc::half_turn() ? radius_ - size : radius_;
    return {inside_below, bound().radius + size};
}

Cap Circle::bound() const { return {center_.bound().center, radius_ + center_.bound().radius}; }

Placement Circle::relate(Cell cell, Rigor rigor) const {
    const Limits limits = cell.is_leaf() ? leaf_limits_ : limits_at(cell.level());
    const Arc apart = Arc::between(center_of(cell), center_.bound().center);
    if (apart < limits.inside_below) return Placement::kInside;
    if (apart > limits.outside_above) return Placement::kOutside;
    return relate_triangle(cell, rigor);
}

Placement Circle::relate_triangle(Cell cell, Rigor rigor) const {
    const Arc nearest = center_.distance_to(cell);
    if (nearest > radius_ + Arc::tiny(touch_margin(rigor))) return Placement::kOutside;

    const Triangle t = triangle_of(cell);
    const Vec3& center = center_.bound().center;
    const Arc reach = radius_ + Arc::tiny(inside_margin(rigor));
    if (const std::optional<Cell>& core = center_.cell(); core && !core->is_leaf()) {
        const Arc size = cell_radius(cell.level());
        const bool inside = core->contains(cell) || nearest + size + size < radius_;
        return inside ? Placement::kInside : Placement::kCrossing;
    }
    // Up to a hemisphere the circle is convex. Past that, what it leaves out is.
    const bool inside = reach.half_tangent() < 1 ? Arc::between(center, t.a) <= reach &&
                                                       Arc::between(center, t.b) <= reach &&
                                                       Arc::between(center, t.c) <= reach
                                                 : distance(-center, t).supplement() <= reach;
    return inside ? Placement::kInside : Placement::kCrossing;
}

}  // namespace sfc
