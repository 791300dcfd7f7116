// Cells, points and text as the server passes them.
#pragma once

#include <string_view>

#include "core/cell/cell.h"
#include "core/sphere/position.h"
#include "pg/server/border.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/geo_decls.h"
}

namespace sfc::pg {

static_assert(sizeof(Datum) == sizeof(Key), "sfc_cell is passed by value in 64 bits");

inline Cell to_cell(Datum datum) { return Cell(datum); }
inline Datum to_datum(Cell cell) { return cell.key(); }
inline Cell cell_arg(FunctionCallInfo fcinfo, int n) { return to_cell(PG_GETARG_DATUM(n)); }

// A built-in point is (longitude, latitude). The position is not checked here.
inline LonLat to_position(Datum datum) {
    const Point* point = DatumGetPointP(datum);
    return {point->x, point->y};
}

inline Datum point_datum(double x, double y) {
    auto* point = static_cast<Point*>(palloc(sizeof(Point)));
    *point = {x, y};
    return PointPGetDatum(point);
}

inline Datum to_datum(LonLat position) { return point_datum(position.lon, position.lat); }

// A point[] of a triangle's vertices.
inline Datum vertex_array_datum(LonLat a, LonLat b, LonLat c) {
    Datum points[] = {to_datum(a), to_datum(b), to_datum(c)};
    return PointerGetDatum(
        construct_array(points, lengthof(points), POINTOID, sizeof(Point), false, TYPALIGN_DOUBLE));
}

// Valid for the length of the call. It may detoast, so call it outside guarded().
inline std::string_view text_arg(FunctionCallInfo fcinfo, int n) {
    const text* value = PG_GETARG_TEXT_PP(n);
    return {VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

}  // namespace sfc::pg
