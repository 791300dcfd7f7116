#include "core/key/bucket.h"

#include <cmath>

#include "core/cell/decode.h"
#include "core/key/globe/ball.h"
#include "core/key/globe/fine_shapes.h"
#include "core/key/plane/zone.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {

std::optional<Vec2> center_of_key(Key key) {
    if (key << (64 - kRootShift) == 0 || !kAllKeys.contains(key)) return std::nullopt;
    const Prefix prefix(key);
    if (&sections_of(key) == &kPlane) return plane_center(prefix);
    if (kGlobe.fine_class_of(prefix) > 0) {
        const std::optional<Vec3> center = fine_center(prefix);
        return center ? std::optional(as_xy(to_lon_lat(*center))) : std::nullopt;
    }
    const std::optional<Centers> centers =
        kGlobe.is_point(prefix) ? Centers{Cell(key), 0} : centers_of(prefix);
    if (!centers || !centers->cell) return std::nullopt;
    const LonLat position = decode(*centers->cell);
    return Vec2{position.lon, position.lat};
}

Key bucket_of(Key key, double size) {
    if (!(size >= 0 && std::isfinite(size))) {
        throw Error(Fault::kOutOfRange, "size " + format_number(size) + " is out of range",
                    "It must be a finite number, zero or more.");
    }
    const Sections& sections = sections_of(key);
    const Prefix leaf(key | 1);
    if (!sections.is_point(leaf) && sections.class_of(key) >= sections.last_class) return key;
    if (&sections == &kPlane) return plane_bucket(leaf, size).key();
    return (kGlobe.fine_class_of(leaf) > 0 ? fine_bucket : globe_bucket)(leaf, size).key();
}

}  // namespace sfc
