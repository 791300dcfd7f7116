// Keys of shapes that a search makes up, to find its way in a size class.
#pragma once

#include <optional>

#include "core/key/format/rings.h"
#include "core/plane/rect.h"

namespace sfc::rings {

// None unless the prefix lies within one size class.
inline std::optional<int> size_class_of(Prefix prefix) {
    if (kPlane.is_point(prefix) || prefix.level() < kPlane.class_level) return std::nullopt;
    const int size_class = kPlane.class_of(prefix.key());
    return size_class < kPlane.class_count ? std::optional(size_class) : std::nullopt;
}

// The fixed_point() of the nearest position in the ring's square.
inline std::int64_t fixed_point_within(double coordinate, int ring) {
    const double edge = half_side(ring);
    return std::min(fixed_point(std::clamp(coordinate, -edge, edge), ring), kSide - 1);
}

// The first key of a class with its centre at a position in fixed point.
inline Key key_with_center(int size_class, int ring, std::int64_t x, std::int64_t y) {
    const int digits = center_digits(size_class);
    const Key path = path_in_square(x, y) >> (kPathDigits - digits);
    return kPlane.size_class(size_class).range().first | (static_cast<Key>(ring) << digits | path)
                                                             << (2 * extent_bits(size_class) + 1);
}

inline Key key_with_center(int size_class, int ring, Vec2 p) {
    return key_with_center(size_class, ring, fixed_point_within(p.x, ring),
                           fixed_point_within(p.y, ring));
}

inline Vec2 nearest_in(const Rect& rect, Vec2 p) {
    return {std::clamp(p.x, rect.low.x, rect.high.x), std::clamp(p.y, rect.low.y, rect.high.y)};
}

}  // namespace sfc::rings
