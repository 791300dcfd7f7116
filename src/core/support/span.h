// A view of items that lie side by side in memory that someone else owns.
#pragma once

#include <cstddef>

namespace sfc {

template <typename T>
struct Span {
    T* items;
    std::size_t size;

    constexpr T* begin() const { return items; }
    constexpr T* end() const { return items + size; }
    constexpr T& operator[](std::size_t i) const { return items[i]; }
};

}  // namespace sfc
