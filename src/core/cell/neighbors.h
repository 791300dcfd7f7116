// The cells of the same level around a cell, across roots too.
#pragma once

#include <array>
#include <vector>

#include "core/cell/cell.h"

namespace sfc {

// The cells across the sides ab, bc and ca, in that order.
std::array<Cell, 3> side_neighbors(Cell cell);

// Every other cell that shares a vertex, in curve order.
std::vector<Cell> vertex_neighbors(Cell cell);

}  // namespace sfc
