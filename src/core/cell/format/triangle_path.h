// The Sierpinski curve through a flat right triangle, both ways and without a loop. It runs through
// each domain of the globe, and through each half of a square of the plane. Keys depend on it.
#pragma once

#include <cstdint>

#include "core/cell/domain.h"
#include "core/support/bits.h"

namespace sfc {

inline constexpr int kTrianglePathDigits = kLeafLevel - kDomainLevel;

// Weights are fixed-point numbers with this many bits of fraction.
inline constexpr int kWeightBits = 60;
inline constexpr std::int64_t kWeightOne = std::int64_t{1} << kWeightBits;

// The 56 digits below the domain, from the weights u on its a and w on its c; u + w < 1.
// Consecutive cells are mirror images, so each digit is the colour of a chessboard.
inline std::uint64_t path_digits(std::uint64_t u, std::uint64_t w) {
    constexpr std::uint32_t kMask = (1U << 28) - 1;
    constexpr int kShift = kWeightBits - 27;
    const std::uint64_t x = u ^ w;
    const std::uint64_t y = ~((u + w) ^ (u - w));
    const auto even = static_cast<std::uint32_t>((y ^ x) >> kShift) ^ (1U << 27);
    const auto odd = static_cast<std::uint32_t>((y ^ (x << 1)) >> kShift);
    return interleave({even & kMask, odd & kMask});
}

// Weights on a domain's a and c, in units of 2^-29: a leaf's legs are two units long.
struct GridPoint {
    std::uint32_t u;
    std::uint32_t w;
};

struct GridTriangle {
    GridPoint a;
    GridPoint b;
    GridPoint c;
};

inline constexpr int kGridBits = 29;
inline constexpr std::uint32_t kGridOne = 1U << kGridBits;

// The ancestor of `key` that lies 2 * `pairs` levels below its domain, 1 <= pairs <= 28.
// It is half of a square of side 2^-pairs.
//
// This inverts path_digits(). Bit 31 - i of each word stands for 2^-i. There,
// X = u ^ w, and not Y is the carry of u + w xor the borrow of u - w. Going down a bit, the
// borrow stays where X is 0 and the carry stays where X is 1; a prefix XOR thus finds the carry.
__attribute__((always_inline)) inline GridTriangle half_square(Key key, int pairs) {
    const BitPair digits = deinterleave(key << 7);
    const std::uint32_t even = digits.high ^ (1U << 31);
    const std::uint32_t x = prefix_xor(even ^ digits.low) >> 1;
    const std::uint32_t not_y = ~(even ^ x);
    const std::uint32_t carry = prefix_xor(~x & (not_y ^ (not_y >> 1)) & ~(1U << 31));
    const std::uint32_t w_bits = (carry >> 1) ^ (x & (not_y >> 1));

    const int shift = 31 - pairs;
    const std::uint32_t w = w_bits >> shift;
    const std::uint32_t u = (w_bits ^ x) >> shift;
    // The diagonal falls where X is 1 and rises where it is 0; the carry or the borrow picks a
    // half.
    const std::uint32_t rising = (~x >> shift) & 1;
    const std::uint32_t upper = ((carry >> (shift + 1)) ^ (rising & (not_y >> (shift + 1)))) & 1;

    // The diagonal joins the corner whose coordinates are both even to the one with both odd.
    // The curve starts at the even corner when the last digit is 0.
    const std::uint32_t last = (digits.low >> (shift + 1)) & 1;
    const int scale = kGridBits - pairs;
    const auto end = [&](std::uint32_t odd) {
        return GridPoint{(u + ((u ^ odd) & 1)) << scale, (w + ((w ^ odd) & 1)) << scale};
    };
    return {end(last), {(u + (upper ^ rising)) << scale, (w + upper) << scale}, end(last ^ 1)};
}

// For cells of level 2 and deeper.
inline GridTriangle grid_triangle(Cell cell) {
    if (cell.is_leaf()) return half_square(cell.key(), 28);
    const int depth = cell.level() - kDomainLevel;
    const GridTriangle t = depth < 2 ? GridTriangle{{kGridOne, 0}, {0, 0}, {0, kGridOne}}
                                     : half_square(cell.key(), depth / 2);
    if (depth % 2 == 0) return t;
    const GridPoint m = {(t.a.u + t.c.u) / 2, (t.a.w + t.c.w) / 2};
    return (cell.index() & 1) == 0 ? GridTriangle{t.a, m, t.b} : GridTriangle{t.b, m, t.c};
}

}  // namespace sfc
