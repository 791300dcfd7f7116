// The icosahedron, with each side of a triangle a great-circle arc that is cut at its middle.
#pragma once

#include "orderings/grids/mesh.h"

namespace sfc::orderings {

// Two corners are the poles, and a northern one is on the Greenwich meridian. The faces are four
// rings of five, each eastward: round the north pole, with the apex south, with the apex north,
// and round the south pole.
const Mesh& icosahedron();

}  // namespace sfc::orderings
