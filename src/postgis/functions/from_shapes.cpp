// SQL functions from PostGIS values to cells and regions.
#include <optional>
#include <string>
#include <utility>

#include "core/cell/decode.h"
#include "core/cell/format/encode.h"
#include "core/sphere/sphere.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "core/support/text.h"
#include "pg/values/datum.h"
#include "pg/values/region_datum.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

void check_srid(const Shape& shape) {
    if (shape.srid == kWgs84) return;
    throw Error(Fault::kInvalidValue, "SRID " + std::to_string(shape.srid) + " is not supported",
                "Cells are made from longitude and latitude in SRID 4326.",
                shape.srid == 0
                    ? "If the coordinates are longitude and latitude, use ST_SetSRID(g, 4326)."
                    : "Use ST_Transform(g, 4326).");
}

// Calls make(shape) on the first argument inside guarded(). Null if the shape is empty, or if
// make() returns none.
template <typename Make>
Datum cell_result(FunctionCallInfo fcinfo, Make make) {
    if (header_of(PG_GETARG_DATUM(0)).is_empty) PG_RETURN_NULL();
    const std::string_view wkb = wkb_argument(fcinfo);
    const std::optional<Cell> cell = pg::guarded([&]() -> std::optional<Cell> {
        const Shape shape = parse_wkb(wkb);
        if (shape.is_empty()) return std::nullopt;
        check_srid(shape);
        return make(shape);
    });
    if (!cell) PG_RETURN_NULL();
    return pg::to_datum(*cell);
}

Cell encode_point(const Shape& shape, int level) {
    if (shape.type != Shape::Type::kPoint) {
        throw Error(Fault::kInvalidValue, std::string("cannot encode a ") + type_name(shape.type),
                    "Only a point has one cell at every level.",
                    "Use sfc_enclosing for the smallest cell around a shape.");
    }
    // On the map, 350 is not -10, so planar predicates could not be answered from its cell.
    const LonLat position = as_lon_lat(shape.parts[0].positions[0]);
    if (position.lon < -180 || position.lon > 180) {
        throw Error(
            Fault::kOutOfRange, "longitude " + format_number(position.lon) + " is out of range",
            "The longitude of a geometry must be between -180 and 180 degrees.",
            "Cast it to geography, which wraps it, or index sfc_key(geom), which takes any value.");
    }
    return encode(position).ancestor(level);
}

// Cells are convex, so one that holds the vertices holds the shape, and also their mean.
std::optional<Cell> smallest_cell_around(const Shape& shape) {
    std::vector<Vec3> vertices;
    Vec3 sum = {0, 0, 0};
    for (const Shape::Part& part : shape.parts) {
        for (const Vec2 position : part.positions) {
            check_interrupt(vertices.size());
            vertices.push_back(to_vector(as_lon_lat(position)));
            sum = sum + (vertices.back() - vertices.front());
        }
    }
    const Vec3 mean = vertices.front() + sum * (1 / static_cast<double>(vertices.size()));
    if (squared_length(mean) < 1e-6) return std::nullopt;
    Cell cell = leaf_at(mean);
    Sides sides(triangle_of(cell));
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        check_interrupt(i);
        while (sides.least_height(vertices[i]) < -kTolerance) {
            if (cell.level() == 0) return std::nullopt;
            cell = cell.parent();
            sides = Sides(triangle_of(cell));
        }
    }
    return cell;
}

Datum region_result(FunctionCallInfo fcinfo, EdgeKind edges) {
    const std::string_view wkb = wkb_argument(fcinfo);
    Shape& shape = *pg::make_in<Shape>(CurrentMemoryContext);
    pg::guarded([&] { shape = parse_wkb(wkb); });
    if (shape.is_empty()) PG_RETURN_NULL();
    return pg::region_datum([&] {
        check_srid(shape);
        if (!shape.is_understood || shape.has(Shape::Role::kPoint) ||
            shape.has(Shape::Role::kLine)) {
            throw Error(Fault::kInvalidValue,
                        std::string("cannot make a region of a ") + type_name(shape.type),
                        "Only polygons make a region.",
                        "ST_Buffer makes them of points and lines, and ST_CurveToLine of curves.");
        }
        PolygonSpec polygon = {{}, edges};
        for (Shape::Part& part : shape.parts) {
            if (part.role == Shape::Role::kShell) polygon.start_part();
            polygon.rings.push_back(as_lon_lat(std::exchange(part.positions, {})));
        }
        return RegionSpec(std::move(polygon));
    });
}

}  // namespace

SFC_FUNCTION(sfc_encode_shape) {
    const int level = PG_GETARG_INT32(1);
    pg::guarded([level] { check_level(level); });
    // Nearly every value is a point that passes every check, and need not be taken apart.
    if (const StoredHeader header = header_of(PG_GETARG_DATUM(0));
        header.point && header.srid == kWgs84) {
        const LonLat position = as_lon_lat(*header.point);
        if (is_valid(position) && position.lon <= 180)
            return pg::to_datum(encode(position).ancestor(level));
    }
    return cell_result(fcinfo, [level](const Shape& shape) { return encode_point(shape, level); });
}

SFC_FUNCTION(sfc_enclosing) { return cell_result(fcinfo, smallest_cell_around); }

SFC_FUNCTION(sfc_region_of_geography) { return region_result(fcinfo, EdgeKind::kGreatCircle); }

SFC_FUNCTION(sfc_region_of_geometry) { return region_result(fcinfo, EdgeKind::kStraightInLonLat); }

}  // namespace sfc::postgis
