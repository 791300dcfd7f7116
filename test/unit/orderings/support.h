// The names and shapes that the tests of the orderings share.
#pragma once

#include <array>
#include <vector>

#include "../support.h"
#include "orderings/curves/plane.h"
#include "orderings/grids/grid.h"

namespace sfc::orderings {

inline constexpr std::array kCurveNames = {"hilbert", "moore", "peano", "sierpinski",
                                           "morton",  "gray",  "row",   "row_prime"};
inline constexpr std::array kGridNames = {"sierpinski", "quaternary",      "dutton",
                                          "goodchild",  "fekete",          "semiquad",
                                          "diamond",    "diamond_triangle"};

// Each holds the rectangle from (3, 3) to (5, 4).
inline constexpr Rectangle kBox = {{-1, 9}, {0.5, 7}};
inline constexpr Outline kTriangle = {3, {{{0, 0.5}, {2, 8}, {10, 1}}}};
inline constexpr Outline kQuadrilateral = {4, {{{0, 0}, {1, 5}, {9, 8}, {7, 1}}}};
inline constexpr Outline kAnticlockwise = {4, {{{2, 2}, {10, -1}, {6, 5}, {1, 7}}}};

// The curve in every kind of bounds that it can fill, the box first.
inline std::vector<Plane> planes_of(const Curve& curve, int level) {
    std::vector<Plane> planes = {
        {curve, kBox, level}, {curve, kQuadrilateral, level}, {curve, kAnticlockwise, level}};
    if (curve.has_triangles) planes.emplace_back(curve, kTriangle, level);
    return planes;
}

inline std::vector<Label> descendants(const Grid& grid, const Label& root, int level) {
    std::vector<Label> labels;
    Descendants cells(grid, root, level);
    while (const std::optional<Label> label = cells.next()) labels.push_back(*label);
    return labels;
}

inline std::vector<Label> all_labels(const Grid& grid, int level) {
    std::vector<Label> labels;
    for (const Label& root : grid.roots()) {
        for (const Label& label : descendants(grid, root, level)) labels.push_back(label);
    }
    return labels;
}

}  // namespace sfc::orderings
