// The rings of the plane, and positions in them: what the files on planar keys have in common.
#pragma once

#include <algorithm>
#include <cstring>
#include <optional>

#include "core/cell/triangle_path.h"
#include "core/key/key_format.h"

namespace sfc::rings {

// Ring r has the points whose larger coordinate is from 2^(r - kRingBias) up to twice that. The
// first ring also has all smaller ones. Its square is the one that just holds it.
inline constexpr int kRingBias = 126;
inline constexpr int kLastRing = 252;
inline constexpr int kRingBits = 8;

// The levels at which a prefix has the whole number of its ring.
inline constexpr int kPointRingLevel = 5;
inline constexpr int kShapeRingLevel = kPlane.class_level + kRingBits;

// A point's path along the curve through its ring's square. The first digit picks a half of the
// square, and each two more halve the sides.
inline constexpr int kPathDigits = kLeafLevel - kPointRingLevel;
inline constexpr int kPathPairs = kPathDigits / 2;

// Positions in a square are fixed-point numbers from 0 up to this, as weights in a triangle are.
inline constexpr std::int64_t kSide = kWeightOne;

// The rows of size class c reach at most 4^-c of half the square from their centres. The smaller
// they are, the more of the key goes to the centre and the less to their two extents.
constexpr int largest_extent_bits(int size_class) { return kWeightBits - 1 - 2 * size_class; }
constexpr int center_digits(int size_class) { return 1 + 2 * (12 + size_class); }
constexpr int extent_bits(int size_class) { return 12 - size_class; }
static_assert(kShapeRingLevel + center_digits(3) + 2 * extent_bits(3) == kLeafLevel);

// Exact, and much quicker than the library's.
inline double power_of_two(int exponent) {
    const std::uint64_t bits = static_cast<std::uint64_t>(1023 + exponent) << 52;
    double power = 0;
    std::memcpy(&power, &bits, sizeof(power));
    return power;
}

// More than kLastRing if `size` is too large or is NaN.
inline int ring_of(double size) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &size, sizeof(bits));
    return std::max(static_cast<int>(bits >> 52 & 0x7FF) - 1023 + kRingBias, 0);
}

inline int ring_of(Vec2 p) { return std::max(ring_of(p.x), ring_of(p.y)); }

inline double half_side(int ring) { return power_of_two(ring - kRingBias + 1); }
inline double inner_edge(int ring) { return ring == 0 ? 0 : half_side(ring) / 2; }

// Rounded down.
inline std::int64_t fixed_point(double coordinate, int ring) {
    const double scaled = coordinate * power_of_two(kWeightBits - 2 + kRingBias - ring);
    const auto truncated = static_cast<std::int64_t>(scaled);
    const bool rounded_up =
        scaled < static_cast<double>(truncated) || (coordinate < 0 && scaled == 0);
    return kSide / 2 + truncated - (rounded_up ? 1 : 0);
}

inline std::uint64_t path_in_square(std::int64_t x, std::int64_t y) {
    const bool is_upper = x + y >= kSide;
    const std::int64_t mirror = is_upper ? kSide - 1 : 0;
    return std::uint64_t{is_upper} << (kPathDigits - 1) |
           path_digits(x ^ mirror, y ^ mirror) >> (kTrianglePathDigits - (kPathDigits - 1));
}

// None unless the prefix lies within one size class.
inline std::optional<int> size_class_of(Prefix prefix) {
    if (kPlane.is_point(prefix) || prefix.level() < kPlane.class_level) return std::nullopt;
    const int size_class = kPlane.class_of(prefix.key());
    return size_class < kPlane.class_count ? std::optional(size_class) : std::nullopt;
}

// That of the nearest position in the ring's square.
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
