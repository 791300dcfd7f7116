// The sfc_hilbert3_ functions.
#include "orderings/curves/hilbert3.h"

#include "pg/functions/orderings/values.h"

using namespace sfc;
using namespace sfc::orderings;
using namespace sfc::pg;

namespace {

// A box for x and y, then the two ends of z.
Cuboid cuboid_args(FunctionCallInfo fcinfo, int first) {
    const Rectangle base = rectangle_arg(fcinfo, first);
    return {{base.x, base.y, {PG_GETARG_FLOAT8(first + 1), PG_GETARG_FLOAT8(first + 2)}}};
}

// The bounds, then the level.
Hilbert3 curve_args(FunctionCallInfo fcinfo, int first) {
    const Cuboid bounds = cuboid_args(fcinfo, first);
    return guarded([&] { return Hilbert3(bounds, PG_GETARG_INT32(first + 3)); });
}

}  // namespace

SFC_FUNCTION(sfc_hilbert3_encode) {
    const Hilbert3 curve = curve_args(fcinfo, 3);
    const Xyz point = {PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)};
    PG_RETURN_INT64(guarded([&] { return curve.encode(point); }));
}

SFC_FUNCTION(sfc_hilbert3_decode) {
    const Hilbert3 curve = curve_args(fcinfo, 1);
    return float_row(fcinfo, guarded([&] { return curve.center(PG_GETARG_INT64(0)); }));
}

SFC_FUNCTION(sfc_hilbert3_neighbors) {
    return key_rows(fcinfo, [&] {
        const Hilbert3 curve = curve_args(fcinfo, 1);
        return guarded([&] { return to_server(curve.neighbors(PG_GETARG_INT64(0))); });
    });
}

SFC_FUNCTION(sfc_hilbert3_ranges) {
    return range_rows(fcinfo, [&] {
        const Cuboid window = cuboid_args(fcinfo, 0);
        const Hilbert3 curve = curve_args(fcinfo, 3);
        return guarded([&] { return to_server(curve.ranges(window, PG_GETARG_INT32(7))); });
    });
}
