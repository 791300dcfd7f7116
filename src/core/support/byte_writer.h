// Appends big-endian numbers to a string of bytes.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>

namespace sfc {

template <typename Word>
void append_word(std::string& bytes, Word word) {
    char big_endian[sizeof(Word)];
    for (std::size_t i = 0; i < sizeof(Word); ++i) {
        big_endian[i] = static_cast<char>(word >> (8 * (sizeof(Word) - 1 - i)));
    }
    bytes.append(big_endian, sizeof(Word));
}

inline void append_count(std::string& bytes, std::size_t count) {
    append_word(bytes, static_cast<std::uint32_t>(count));
}

inline void append_float64(std::string& bytes, double value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    append_word(bytes, bits);
}

}  // namespace sfc
