// The operations that limits on a row's coordinates, or on its area, are read as.
#pragma once

#include "pg/clauses/operation.h"

namespace sfc::postgis {

// The row is a point in a window. Its arguments are the least x and y, and then the greatest.
const pg::Operation& window_operation();

// Those arguments for one limit. `axis` is 0 for x and 1 for y.
List* window_with_side(int axis, bool is_upper, Node* limit);

// The row has at least the area that is its one argument.
const pg::Operation& area_operation();

}  // namespace sfc::postgis
