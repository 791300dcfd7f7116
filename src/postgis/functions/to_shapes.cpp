// SQL functions from cells to PostGIS values.
#include <string>

#include "core/cell/cell_text.h"
#include "core/cell/decode.h"
#include "core/lonlat/map_outline.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "pg/values/datum.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

// A curve has at most 2^20 vertices.
constexpr int kDeepestCurve = 20;

std::vector<LonLat> curve_through(Cell cell, int level) {
    check_level(level);
    const int depth = level - cell.level();
    if (depth < 0) {
        throw Error(
            Fault::kInvalidValue,
            "cell " + format_cell(cell) + " has no descendants at level " + std::to_string(level));
    }
    if (depth > kDeepestCurve) {
        throw Error(Fault::kTooLarge,
                    "level " + std::to_string(level) + " is too deep for the curve through cell " +
                        format_cell(cell),
                    "The limit is " + std::to_string(kDeepestCurve) + " levels below the cell.");
    }
    std::vector<LonLat> centers;
    for (std::uint64_t i = 0; i < std::uint64_t{1} << depth; ++i) {
        check_interrupt(i);
        centers.push_back(decode(Cell::at(level, (cell.index() << depth) + i)));
    }
    if (depth == 0) centers.push_back(centers.front());  // a line needs two
    return centers;
}

}  // namespace

SFC_FUNCTION(sfc_center_shape) {
    return shape_result(fcinfo, [&] {
        return Shape{Shape::Type::kPoint,
                     kWgs84,
                     {{Shape::Role::kPoint, {as_xy(decode(pg::cell_arg(fcinfo, 0)))}}}};
    });
}

SFC_FUNCTION(sfc_boundary) {
    return shape_result(fcinfo, [&] {
        Ring ring;
        for (const Vec3& vertex : counter_clockwise_vertices(pg::cell_arg(fcinfo, 0)))
            ring.push_back(to_lon_lat(vertex));
        ring.push_back(ring.front());
        return Shape{Shape::Type::kPolygon, kWgs84, {{Shape::Role::kShell, as_xy(ring)}}};
    });
}

SFC_FUNCTION(sfc_boundary_geometry) {
    return shape_result(fcinfo, [&] {
        Shape shape = {Shape::Type::kPolygon, kWgs84, {}};
        for (const Ring& ring : map_outline(pg::cell_arg(fcinfo, 0)))
            shape.parts.push_back({Shape::Role::kShell, as_xy(ring)});
        if (shape.parts.size() > 1) shape.type = Shape::Type::kMultiPolygon;
        return shape;
    });
}

SFC_FUNCTION(sfc_curve) {
    return shape_result(fcinfo, [&] {
        return Shape{Shape::Type::kLineString,
                     kWgs84,
                     {{Shape::Role::kLine,
                       as_xy(curve_through(pg::cell_arg(fcinfo, 0), PG_GETARG_INT32(1)))}}};
    });
}

}  // namespace sfc::postgis
