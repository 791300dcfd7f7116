// SQL functions between cells and places.
#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/cell/format/encode.h"
#include "core/cell/neighbors.h"
#include "pg/functions/set_function.h"
#include "pg/values/datum.h"

namespace sfc::pg {
namespace {

Datum encode_datum(LonLat position, int level) {
    return to_datum(guarded([&] {
        check_level(level);
        return encode(position).ancestor(level);
    }));
}

}  // namespace

SFC_FUNCTION(sfc_encode) {
    return encode_datum({PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1)}, PG_GETARG_INT32(2));
}

SFC_FUNCTION(sfc_leaf_at_degrees) {
    return encode_datum({PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1)}, kLeafLevel);
}

SFC_FUNCTION(sfc_encode_point) {
    return encode_datum(to_position(PG_GETARG_DATUM(0)), PG_GETARG_INT32(1));
}

SFC_FUNCTION(sfc_decode) { return to_datum(decode(cell_arg(fcinfo, 0))); }

SFC_FUNCTION(sfc_vertices) {
    const Triangle t = triangle_of(cell_arg(fcinfo, 0));
    return vertex_array_datum(to_lon_lat(t.a), to_lon_lat(t.b), to_lon_lat(t.c));
}

SFC_FUNCTION(sfc_area) { PG_RETURN_FLOAT8(cell_area(cell_arg(fcinfo, 0))); }

SFC_FUNCTION(sfc_level_for) {
    PG_RETURN_INT32(guarded([&] { return level_for(PG_GETARG_FLOAT8(0)); }));
}

SFC_FUNCTION(sfc_neighbors) {
    return cell_rows(fcinfo, [&] {
        return guarded([&] { return to_server(side_neighbors(cell_arg(fcinfo, 0))); });
    });
}

SFC_FUNCTION(sfc_vertex_neighbors) {
    return cell_rows(fcinfo, [&] {
        return guarded([&] { return to_server(vertex_neighbors(cell_arg(fcinfo, 0))); });
    });
}

}  // namespace sfc::pg
