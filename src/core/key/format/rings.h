// The rings of the plane, and positions in them.
#pragma once

#include <algorithm>
#include <cstring>

#include "core/cell/format/triangle_path.h"
#include "core/key/format/sections.h"
#include "core/shape/vec2.h"

namespace sfc::rings {

// Ring r has the points whose larger coordinate is from 2^(r - kRingBias) up to twice that. The
// first ring also has all smaller ones. Its square is the one that just holds it.
inline constexpr int kRingBias = 126;
inline constexpr int kLastRing = 252;
inline constexpr int kRingBits = 8;

// The levels at which a prefix has the whole number of its ring.
inline constexpr int kPointRingLevel = 5;
inline constexpr int kShapeRingLevel = kPlane.class_level + kRingBits;

// The rings that the fine classes have: from 1/4 up to 2^30.
inline constexpr int kFirstFineRing = kRingBias - 2;
inline constexpr int kFineRingCount = 1 << (kChartLevel - kPlane.fine_level());

// Its square is from -1 to 1.
inline constexpr int kUnitRing = kRingBias - 1;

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

}  // namespace sfc::rings
