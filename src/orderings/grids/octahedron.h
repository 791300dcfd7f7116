// The octahedron under Goodchild and Shiren's projection, which is linear in latitude and, along
// each parallel, in longitude. Dutton's ZOT projection gives the same triangles.
#pragma once

#include "orderings/grids/mesh.h"

namespace sfc::orderings {

// Octants 0 to 3 are northern, eastward from Greenwich, and 4 to 7 lie below them.
inline constexpr int kNorthernOctants = 4;

// The weights, from 0 to 1, on an octant's pole and on its east corner.
struct OctantPoint {
    int octant;
    double pole;
    double east;
};

// For a valid position. The equator is northern, a meridian belongs to the octant east of it, and
// a pole to octant 0 or 4.
OctantPoint project(LonLat position);

// The longitude is in (-180, 180], and 0 at a pole.
LonLat unproject(const OctantPoint& point);

const Mesh& octahedron();

}  // namespace sfc::orderings
