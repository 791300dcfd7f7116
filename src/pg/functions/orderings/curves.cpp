// The sfc_curve_ functions. Each serves three SQL forms, whose bounds are a box, three corners or
// four, and tells them apart by the number of arguments.
#include "orderings/curves/plane.h"
#include "pg/functions/orderings/values.h"

using namespace sfc;
using namespace sfc::orderings;
using namespace sfc::pg;

namespace {

// The curve is the first argument. The bounds start at `first`, the level follows them, and
// `trailing` more arguments follow the level.
Plane plane_args(FunctionCallInfo fcinfo, int first, int trailing = 0) {
    const std::string_view name = text_arg(fcinfo, 0);
    const int count = PG_NARGS() - first - 1 - trailing;
    const int level = PG_GETARG_INT32(first + count);
    if (count == 1) {
        const Rectangle bounds = rectangle_arg(fcinfo, first);
        return guarded([&] { return Plane(find_curve(name), bounds, level); });
    }
    Outline corners = {count, {}};
    for (int i = 0; i < count; ++i) corners.corners[i] = xy_arg(fcinfo, first + i);
    return guarded([&] { return Plane(find_curve(name), corners, level); });
}

// Builds a path value, inside guarded().
PATH* to_path(const std::vector<Xy>& points, bool is_closed) {
    const std::size_t size = offsetof(PATH, p) + points.size() * sizeof(Point);
    auto* path = static_cast<PATH*>(allocate(size));
    SET_VARSIZE(path, size);
    path->npts = static_cast<int32>(points.size());
    path->closed = is_closed ? 1 : 0;
    path->dummy = 0;
    for (std::size_t i = 0; i < points.size(); ++i) path->p[i] = {points[i].x, points[i].y};
    return path;
}

}  // namespace

SFC_FUNCTION(sfc_curve_encode) {
    const Plane plane = plane_args(fcinfo, 3);
    const Xy point = {PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)};
    PG_RETURN_INT64(guarded([&] { return plane.encode(point); }));
}

SFC_FUNCTION(sfc_curve_decode) {
    const Plane plane = plane_args(fcinfo, 2);
    const Xy center = guarded([&] { return plane.center(PG_GETARG_INT64(1)); });
    return point_datum(center.x, center.y);
}

SFC_FUNCTION(sfc_curve_vertices) {
    const Plane plane = plane_args(fcinfo, 2);
    return point_array_datum(guarded([&] { return plane.vertices(PG_GETARG_INT64(1)); }));
}

SFC_FUNCTION(sfc_curve_neighbors) {
    return key_rows(fcinfo, [&] {
        const Plane plane = plane_args(fcinfo, 2);
        return guarded([&] { return to_server(plane.neighbors(PG_GETARG_INT64(1))); });
    });
}

SFC_FUNCTION(sfc_curve_path) {
    const Plane plane = plane_args(fcinfo, 1);
    PG_RETURN_PATH_P(guarded([&] { return to_path(plane.path(), plane.is_circuit()); }));
}

SFC_FUNCTION(sfc_curve_ranges) {
    return range_rows(fcinfo, [&] {
        const Plane plane = plane_args(fcinfo, 2, 1);
        const Rectangle window = rectangle_arg(fcinfo, 1);
        const int max_ranges = PG_GETARG_INT32(PG_NARGS() - 1);
        return guarded([&] { return to_server(plane.ranges(window, max_ranges)); });
    });
}
