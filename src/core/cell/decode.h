// From a cell to its triangle, without a loop. Inline, because searches decode every key.
#pragma once

#include <cstdint>

#include "core/cell/cell.h"
#include "core/cell/domain.h"
#include "core/sphere/position.h"
#include "core/support/bits.h"

namespace sfc {
namespace detail {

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

inline constexpr std::uint32_t kGridOne = 1U << 29;

// The ancestor of `key` that lies 2 * `pairs` levels below its domain, 1 <= pairs <= 28.
// It is half of a square of side 2^-pairs.
//
// This inverts path_digits() in encode.cpp. Bit 31 - i of each word stands for 2^-i. There,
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
    const int scale = 29 - pairs;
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

inline const Triangle& domain_of(Cell cell) {
    return kDomains[cell.key() >> (kRootShift - kDomainLevel)];
}

// The sum of `count` points of the cell's flat domain, from the sum of their weights.
inline Vec3 on_domain(Cell cell, GridPoint sum, std::uint32_t count) {
    const Triangle& domain = domain_of(cell);
    return domain.a * sum.u + domain.c * sum.w + domain.b * (count * kGridOne - sum.u - sum.w);
}

}  // namespace detail

// The vertices as unit vectors, each within 1e-15 rad.
inline Triangle triangle_of(Cell cell) {
    if (cell.level() < kDomainLevel) {
        return cell.level() == 0 ? kRoots[cell.index()] : kHalfRoots[cell.index()];
    }
    const detail::GridTriangle t = detail::grid_triangle(cell);
    return {normalized(detail::on_domain(cell, t.a, 1)),
            normalized(detail::on_domain(cell, t.b, 1)),
            normalized(detail::on_domain(cell, t.c, 1))};
}

// The direction of the centre; not of unit length.
inline Vec3 toward_center(Cell cell) {
    if (cell.level() < kDomainLevel) {
        const Triangle t = triangle_of(cell);
        return t.a + t.b + t.c;
    }
    const detail::GridTriangle t = detail::grid_triangle(cell);
    return detail::on_domain(cell, {t.a.u + t.b.u + t.c.u, t.a.w + t.b.w + t.c.w}, 3);
}

inline Vec3 center_of(Cell cell) { return normalized(toward_center(cell)); }
inline LonLat decode(Cell cell) { return to_lon_lat(toward_center(cell)); }

}  // namespace sfc
