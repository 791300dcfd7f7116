// A test on the map, put to the cells of geometry points of SRID 4326.
#pragma once

#include "core/plane/area.h"
#include "pg/clauses/parts.h"

namespace sfc::postgis {

// What is certain of one of geometry's predicates.
struct PlanarTest {
    Rect reach;  // it fails for a row that does not meet this

    // It holds for rows within this, which may be empty.
    Rect sure = {};
    Rows sure_of = Rows::kPoints;

    // Unless null: it holds for points within `distance` of this, and fails for all others.
    const Shape* shape = nullptr;
    double distance = 0;
};

// Regions judge a cell without finding its longitude and latitude, and so are several times quicker
// than CellsInArea. Throws if the shape cannot be laid on the globe.
const Condition& condition_on_cells(const PlanarTest& test, pg::Parts& parts);

}  // namespace sfc::postgis
