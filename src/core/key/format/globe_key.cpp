#include "core/key/format/globe_key.h"

#include "core/cell/decode.h"
#include "core/cell/format/encode.h"
#include "core/key/format/faces.h"

namespace sfc {

Key globe_key(LonLat position) {
    return is_valid(position) ? encode(position).key() : kGlobe.unbounded_key();
}

Key globe_key(const SpaceBox& bounds) {
    if (!bounds.is_round_the_globe()) return kGlobe.unbounded_key();
    const Vec3 middle = bounds.low + bounds.high;
    const Cell cell =
        leaf_at(squared_length(middle) > 1e-12 ? middle : Vec3{0, 0, 1}).ancestor(kCenterLevel);
    const double radius = bounds.reach_from(center_of(cell));
    int size_class = kGlobe.class_count - 1;
    while (radius >= largest_radius(size_class)) --size_class;
    const auto steps = static_cast<Key>(radius / largest_radius(size_class) * (1 << kRadiusBits));
    return kGlobe.size_class(size_class).range().first | (cell.index() << kRadiusBits | steps) << 1;
}

Key fine_globe_key(const SpaceBox& bounds) {
    if (!bounds.is_round_the_globe()) return kGlobe.unbounded_key();
    const int face = faces::face_of((bounds.low + bounds.high) * 0.5);
    const SpaceBox box = faces::on_face(face, bounds);
    const Rect rect = faces::footprint(box);
    const std::optional<box_code::Code> code =
        Rect::square(1).contains(rect) && faces::box_over(rect).contains(box)
            ? box_code::code_of(rect, rings::kUnitRing)
            : std::nullopt;
    if (!code || box.high.z - box.low.z > 2 * faces::reach_of_class(code->size_class))
        return globe_key(bounds);
    return kGlobe.chart(code->size_class, face).range().first | code->bits << 1;
}

}  // namespace sfc
