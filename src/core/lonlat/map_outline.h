// A cell as it must be drawn on a map whose lines are straight in longitude and latitude.
#pragma once

#include <vector>

#include "core/cell/cell.h"
#include "core/region/polygon.h"

namespace sfc {

// Closed, counter-clockwise rings: two if the cell lies across the antimeridian, and otherwise
// one. Curved sides have extra vertices, and a pole becomes a stretch of the map's edge.
std::vector<Ring> map_outline(Cell cell);

// The vertices, counter-clockwise as seen from space.
std::vector<Vec3> counter_clockwise_vertices(Cell cell);

}  // namespace sfc
