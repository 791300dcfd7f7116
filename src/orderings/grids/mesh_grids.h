// The papers' labelings of the octahedron and the icosahedron. docs/orderings.md describes each.
#pragma once

#include "orderings/grids/mesh_grid.h"

namespace sfc::orderings {

const MeshGrid& quaternary_grid();
const MeshGrid& dutton_grid();
const MeshGrid& goodchild_grid();
const MeshGrid& fekete_grid();
const MeshGrid& semiquad_grid();
const MeshGrid& diamond_grid();
const MeshGrid& diamond_triangle_grid();

}  // namespace sfc::orderings
