// Bartholdi and Goldsman's measures of an ordering, taken by walking one flat base triangle.
#pragma once

#include "orderings/grids/grid.h"

namespace sfc::orderings {

inline constexpr int kStatsMaxLevel = 10;

struct Stats {
    // The mean difference in rank of cells that share a side.
    double storage_distance;

    // The shares of consecutive cells that have a side, only a vertex, or nothing in common.
    double edge_rate;
    double vertex_rate;
    double jump_rate;

    // The base triangle has the area of an equilateral one with sides of 1. The paper draws one
    // stroke through the centres of the cells that differ in the last level's digits alone, from
    // the point where the ordering enters them to that where it leaves. From one stroke to the
    // next is a jump if the cells at its ends are apart, and a link if they touch. The paper's
    // length of the curve is that of the strokes and the jumps, without the links.
    double curve_length;
    double jump_length;
    double link_length;
};

// For 4^level cells, so a Sierpinski level here is two of the grid's. Throws if the level is not
// 1 to kStatsMaxLevel, or if the cells are not triangles.
Stats measure(const Grid& grid, int level);

}  // namespace sfc::orderings
