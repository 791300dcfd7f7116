// What every fuzzer needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "core/support/error.h"

#define REQUIRE(condition) ((condition) ? void() : ::sfc::violated(#condition, __FILE__, __LINE__))

namespace sfc {

[[noreturn]] inline void violated(const char* condition, const char* file, int line) {
    std::fprintf(stderr, "%s:%d: violated: %s\n", file, line, condition);
    std::abort();
}

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

// False if work() throws an Error, the only way to refuse input. Anything else is a crash.
template <typename Work>
bool accepts(Work work) {
    try {
        work();
    } catch (const Error& error) {
        REQUIRE(*error.what() != '\0');
        return false;
    }
    return true;
}

}  // namespace sfc
