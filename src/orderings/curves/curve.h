// The planar curves, on a square lattice.
#pragma once

#include <cstdint>
#include <string_view>

#include "orderings/labeling.h"

namespace sfc::orderings {

struct Curve {
    std::string_view name;
    int max_level;
    std::int64_t side;  // lattice coordinates are 0 to side - 1
    bool is_circuit;    // the last cell adjoins the first
    bool has_triangles;
    std::uint64_t (*key)(const Lattice& point, int level);
    Subdivision (*subdivide)(int level);
};

// Throws an Error that lists the known names.
const Curve& find_curve(std::string_view name);

// The first half of the Sierpinski curve, which fills the upper left half of the square.
Subdivision sierpinski_triangle(int level);

// Throws unless `key` is that of a cell.
Shape checked_cell(const Subdivision& cells, std::int64_t key);

}  // namespace sfc::orderings
