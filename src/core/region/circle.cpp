#include "core/region/circle.h"

#include <array>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/sphere/sphere.h"

namespace sfc {

Circle::Circle(const Origin& center, double metres)
    : center_(center),
      radius_(Arc::from_metres(metres)),
      bound_{center.bound().center, radius_ + center.bound().radius},
      leaf_inside_below_(radius_ - cell_radius(kLeafLevel)),
      leaf_outside_above_(bound_.radius + cell_radius(kLeafLevel)) {
    check_length("radius", metres);
}

Verdict Circle::judge(Cell cell, Rigor rigor) const {
    if (!cell.is_leaf()) return relate_triangle(cell, rigor);
    return relate_leaf(cell, Arc::between(center_of(cell), bound_.center), rigor);
}

void Circle::judge_all(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::array<Arc, kKeyBatch> distances;
    center_distances(bound_.center, keys, count, distances.data());
    for (std::size_t i = 0; i < count; ++i) {
        const Cell cell(keys[i]);
        verdicts[i] = cell.is_leaf() ? relate_leaf(cell, distances[i], Rigor::kExact)
                                     : relate_triangle(cell, Rigor::kExact);
    }
}

inline Verdict Circle::relate_leaf(Cell leaf, Arc center_distance, Rigor rigor) const {
    // Which side a key is on cannot be predicted, so only the rare doubt gets a branch.
    const bool is_inside = center_distance < leaf_inside_below_;
    const bool is_outside = center_distance > leaf_outside_above_;
    if (is_inside == is_outside) return relate_triangle(leaf, rigor);
    return is_inside ? Verdict::kYes : Verdict::kNo;
}

Verdict Circle::relate_triangle(Cell cell, Rigor rigor) const {
    const std::optional<Cell>& core = center_.cell();
    if (core && (rigor == Rigor::kExact || !core->is_leaf()))
        return relate_around_cell(cell, rigor);

    // A cautious answer may treat a leaf at the centre as a point that is a little uncertain.
    const Triangle t = triangle_of(cell);
    const Vec3& center = bound_.center;
    const Arc reach = radius_ + Arc::tiny(inside_margin(rigor));
    const int vertices_inside = static_cast<int>(reach.spans(center, t.a)) +
                                static_cast<int>(reach.spans(center, t.b)) +
                                static_cast<int>(reach.spans(center, t.c));
    if (vertices_inside == 0) {
        const bool touches = distance(center, t) <= bound_.radius + Arc::tiny(touch_margin(rigor));
        return touches ? Verdict::kMaybe : Verdict::kNo;
    }
    // Up to a hemisphere the circle is convex. Past that, what it leaves out is.
    const bool is_inside = reach.half_tangent() < 1 ? vertices_inside == 3
                                                    : distance(-center, t).supplement() <= reach;
    return is_inside ? Verdict::kYes : Verdict::kMaybe;
}

Verdict Circle::relate_around_cell(Cell cell, Rigor rigor) const {
    const Arc size = cell_radius(cell.level());
    if (Arc::between(center_of(cell), bound_.center) > bound_.radius + size) return Verdict::kNo;
    const Arc nearest = center_.distance_to(cell);
    if (nearest > radius_ + Arc::tiny(touch_margin(rigor))) return Verdict::kNo;
    const bool is_inside =
        center_.cell().value_or(cell).contains(cell) || nearest + size + size <= radius_;
    return is_inside ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace sfc
