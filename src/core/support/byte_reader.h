// Reads numbers from bytes that cannot be trusted.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "core/support/error.h"

namespace sfc {

class ByteReader {
  public:
    // `format` names what is being read, for errors. Numbers are big-endian until told otherwise.
    ByteReader(std::string_view bytes, const char* format) : rest_(bytes), format_(format) {}

    void set_little_endian(bool little) { little_endian_ = little; }

    std::uint8_t byte() { return take<std::uint8_t>(); }

    std::uint32_t uint32() {
        const auto value = take<std::uint32_t>();
        return little_endian_ == kHostIsLittleEndian ? value : __builtin_bswap32(value);
    }

    double float64() {
        auto bits = take<std::uint64_t>();
        if (little_endian_ != kHostIsLittleEndian) bits = __builtin_bswap64(bits);
        double value = 0;
        std::memcpy(&value, &bits, sizeof(value));
        return value;
    }

    // The number of items that follow, each of `item_size` bytes or more. It is safe to allocate.
    std::size_t count(std::size_t item_size) {
        const std::size_t count = uint32();
        if (count > rest_.size() / item_size) {
            fail("A count of " + std::to_string(count) + " is more than the data holds.");
        }
        return count;
    }

    void expect_end() const {
        if (!rest_.empty()) fail(std::to_string(rest_.size()) + " bytes are left over.");
    }

    [[noreturn]] void fail(const std::string& detail) const {
        throw Error(Fault::kBadBinary, std::string("invalid ") + format_, detail);
    }

  private:
    static constexpr bool kHostIsLittleEndian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

    template <typename Word>
    Word take() {
        if (rest_.size() < sizeof(Word)) fail("The data ends too soon.");
        Word word = 0;
        std::memcpy(&word, rest_.data(), sizeof(word));
        rest_.remove_prefix(sizeof(word));
        return word;
    }

    std::string_view rest_;
    const char* format_;
    bool little_endian_ = false;
};

}  // namespace sfc
