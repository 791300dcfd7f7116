// Loop-free bit permutations.
#pragma once

#include <cstdint>

namespace sfc {

namespace detail {
constexpr std::uint64_t swap_bits(std::uint64_t bits, std::uint64_t mask, int distance) {
    const std::uint64_t changed = (bits ^ (bits >> distance)) & mask;
    return bits ^ changed ^ (changed << distance);
}
}  // namespace detail

struct BitPair {
    std::uint32_t high;  // bit i is bit 2i + 1 of the interleaved word
    std::uint32_t low;   // bit i is bit 2i
};

constexpr std::uint64_t interleave(BitPair pair) {
    std::uint64_t bits = std::uint64_t{pair.high} << 32 | pair.low;
    bits = detail::swap_bits(bits, 0x00000000FFFF0000, 16);
    bits = detail::swap_bits(bits, 0x0000FF000000FF00, 8);
    bits = detail::swap_bits(bits, 0x00F000F000F000F0, 4);
    bits = detail::swap_bits(bits, 0x0C0C0C0C0C0C0C0C, 2);
    return detail::swap_bits(bits, 0x2222222222222222, 1);
}

constexpr BitPair deinterleave(std::uint64_t bits) {
    bits = detail::swap_bits(bits, 0x2222222222222222, 1);
    bits = detail::swap_bits(bits, 0x0C0C0C0C0C0C0C0C, 2);
    bits = detail::swap_bits(bits, 0x00F000F000F000F0, 4);
    bits = detail::swap_bits(bits, 0x0000FF000000FF00, 8);
    bits = detail::swap_bits(bits, 0x00000000FFFF0000, 16);
    return {static_cast<std::uint32_t>(bits >> 32), static_cast<std::uint32_t>(bits)};
}

// Each bit becomes the exclusive or of itself and all the more significant bits.
constexpr std::uint32_t prefix_xor(std::uint32_t bits) {
    bits ^= bits >> 1;
    bits ^= bits >> 2;
    bits ^= bits >> 4;
    bits ^= bits >> 8;
    return bits ^ (bits >> 16);
}

}  // namespace sfc
