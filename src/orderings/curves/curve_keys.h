// Keys of the binary curves without a loop over the levels. Each agrees with its table in rules.h.
#pragma once

#include <cstdint>

#include "core/support/bits.h"
#include "orderings/labeling.h"

namespace sfc::orderings {

// The lattice is far finer than the deepest cells, since a diagonal parts two Sierpinski cells.
inline constexpr int kBinaryBits = 56;
inline constexpr std::int64_t kBinarySide = std::int64_t{1} << kBinaryBits;
inline constexpr int kBinaryMaxLevel = 31;

namespace detail {

// A coordinate as a fraction of 32 bits, and as the number of its column or row.
inline std::uint32_t fraction(std::int64_t coordinate) {
    return static_cast<std::uint32_t>(coordinate >> (kBinaryBits - 32));
}
inline std::uint32_t line(std::int64_t coordinate, int level) {
    return static_cast<std::uint32_t>(coordinate >> (kBinaryBits - level));
}

// The first `level` of 32 base-4 digits.
inline std::uint64_t first_digits(std::uint64_t digits, int level) {
    return digits >> 1 >> (63 - 2 * level);
}

// A Hilbert cell is its root, perhaps transposed (t) and perhaps turned half round (r). Going down
// a level maps (t, r) to (t ^ r ^ ~x, r) where the bits x and y are equal, and to (r ^ x, t ^ x)
// where they differ. These maps are affine, so a parallel prefix composes all 32 in five rounds.
inline std::uint64_t hilbert_digits(std::uint32_t x, std::uint32_t y) {
    const std::uint32_t differ = x ^ y;
    // A row of each level's map: its constant, its factor on t and its factor on r.
    using Row = std::uint32_t __attribute__((vector_size(16)));
    constexpr Row kConstant = {~0U, 0, 0, 0};
    Row t = {~y, ~differ, ~0U, 0};
    Row r = {differ & x, differ, ~differ, 0};
#pragma GCC unroll 5
    for (int span = 1; span < 32; span *= 2) {
        const Row upper_t = t >> span;
        const Row upper_r = r >> span;
        t = (t & kConstant) ^ (t[1] & upper_t) ^ (t[2] & upper_r);
        r = (r & kConstant) ^ (r[1] & upper_t) ^ (r[2] & upper_r);
    }
    return interleave({x ^ (r[0] >> 1) ^ (differ & (t[0] >> 1)), differ});
}

}  // namespace detail

inline std::uint64_t hilbert_key(const Lattice& p, int level) {
    return detail::first_digits(
        detail::hilbert_digits(detail::fraction(p[0]), detail::fraction(p[1])), level);
}

inline std::uint64_t moore_key(const Lattice& p, int level) {
    const std::uint32_t x = detail::fraction(p[0]);
    const std::uint32_t y = detail::fraction(p[1]);
    const std::uint32_t right = 0U - (x >> 31);
    const std::uint64_t quadrant = (right & 2) | (x ^ y) >> 31;
    const std::uint64_t inside = detail::hilbert_digits((y ^ right) << 1, (~x ^ right) << 1);
    return detail::first_digits(quadrant << 62 | inside >> 2, level);
}

inline std::uint64_t morton_key(const Lattice& p, int level) {
    return interleave({detail::line(p[1], level), detail::line(p[0], level)});
}

// The place in Gray code order of the interleaved Gray codes of y and x.
inline std::uint64_t gray_key(const Lattice& p, int level) {
    const std::uint32_t x = detail::line(p[0], level);
    const std::uint32_t y = detail::line(p[1], level);
    return interleave({y ^ (x >> 1), y ^ x});
}

inline std::uint64_t row_key(const Lattice& p, int level) {
    return std::uint64_t{detail::line(p[1], level)} << level | detail::line(p[0], level);
}

inline std::uint64_t row_prime_key(const Lattice& p, int level) {
    const std::int64_t backward = detail::line(p[1], level) & 1;
    return row_key({p[0] ^ (backward * (kBinarySide - 1)), p[1], 0}, level);
}

// A lattice point stands for the spot half a unit to its right and a quarter above it, which is on
// no Sierpinski cell's border. These are its coordinates in quarters.
inline Lattice off_the_diagonals(const Lattice& p) { return {4 * p[0] + 2, 4 * p[1] + 1, 0}; }

// One bit for the half of the square, then two a level. Consecutive cells are mirror images, so
// each bit is the colour of a chessboard over the weights u on the half's a and w on its c.
inline std::uint64_t sierpinski_key(const Lattice& p, int level) {
    constexpr std::uint64_t kOne = 4 * kBinarySide;
    constexpr int kShift = kBinaryBits + 2 - 31;
    // The lower half is the upper one turned half round. A branch would be mispredicted.
    const std::int64_t lower = p[1] <= p[0] ? 1 : 0;
    const Lattice spot = off_the_diagonals(p);
    const std::uint64_t u = (((kOne - spot[1]) ^ -lower) + lower) % kOne;
    const std::uint64_t w = ((spot[0] ^ -lower) + lower) % kOne;
    const std::uint64_t straight = u ^ w;
    const std::uint64_t diagonal = ~((u + w) ^ (u - w));
    const auto first = static_cast<std::uint32_t>((diagonal ^ straight ^ kOne) >> kShift);
    const auto second = static_cast<std::uint32_t>((diagonal ^ (straight << 1)) >> kShift);
    return static_cast<std::uint64_t>(lower) << (2 * level) |
           detail::first_digits(interleave({first, second}), level);
}

}  // namespace sfc::orderings
