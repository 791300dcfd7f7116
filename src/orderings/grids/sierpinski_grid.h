// The cells of sfc_cell, as one of the grids.
#pragma once

#include "orderings/grids/grid.h"

namespace sfc::orderings {

const Grid& sierpinski_grid();

}  // namespace sfc::orderings
