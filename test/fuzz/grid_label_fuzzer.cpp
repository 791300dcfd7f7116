// The first byte picks a grid, and the rest is a label. A label that parses must name a real cell.
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "core/support/error.h"
#include "orderings/grids/grid.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sfc::orderings;
    constexpr std::array kNames = {"sierpinski", "quaternary", "dutton",  "goodchild",
                                   "fekete",     "semiquad",   "diamond", "diamond_triangle"};
    if (size == 0) return 0;
    const Grid& grid = find_grid(kNames[data[0] % kNames.size()]);
    Label label{};
    try {
        label = grid.parse({reinterpret_cast<const char*>(data + 1), size - 1});
    } catch (const sfc::Error&) {
        return 0;
    }
    if (grid.parse(grid.format(label)) != label) std::abort();
    if (grid.encode(grid.center(label), label.level) != label) std::abort();
    return 0;
}
