// Geography's calls as conditions and metrics.
#include <cmath>

#include "core/key/globe_search.h"
#include "core/key/map_on_globe.h"
#include "core/region/circle.h"
#include "core/region/lossy_region.h"
#include "core/region/region_condition.h"
#include "core/region/space_window.h"
#include "core/support/error.h"
#include "postgis/bounds.h"
#include "postgis/query.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

using Kind = pg::KeyFormat::Kind;

// PostGIS finds a point outside a polygon from the polygon's box in three dimensions. That box is
// the whole globe if the polygon reaches across all three coordinate planes, and then either side
// may count as the inside.
bool has_uncertain_inside(const Shape& shape) {
    if (!shape.has(Shape::Role::kShell)) return false;
    constexpr double kNearPlane = 1e-6;
    unsigned sides = 0;
    std::size_t step = 0;
    for (const Shape::Part& part : shape.parts) {
        for (const LonLat position : part.positions) {
            check_interrupt(step++);
            const Vec3 p = to_vector(position);
            int bit = 0;
            for (const double height : {p.x, -p.x, p.y, -p.y, p.z, -p.z})
                sides |= (height > -kNearPlane ? 1U : 0U) << bit++;
        }
    }
    return sides == 0b111111;
}

// Cells are only ever made from values of SRID 4326.
bool may_share_srid(const Query& query, const pg::KeyFormat& format) {
    return query.header.is_known && (format.kind != Kind::kCell || query.header.srid == kWgs84);
}

// Every point of the shape is within `spread` radians of `center`, errors included.
struct Whereabouts {
    LonLat center;
    double spread;
};

Whereabouts whereabouts_of(const Shape& shape) {
    if (shape.type == Shape::Type::kPoint) return {shape.parts[0].positions[0], kPointError};
    const Cap bound = outline_of(shape).bound();
    return {to_lon_lat(bound.center), bound.radius.radians() + kArcError};
}

const Origin& origin_on_map(Whereabouts where, Radii radii, pg::Parts& parts) {
    check_position(where.center);
    return parts.make<GlobeOrigin>(where.center, radii.least, radii.most,
                                   where.spread * radii.most);
}

const Condition& on_globe(const Region& region, const GlobeCondition::Reach& reach,
                          const pg::KeyFormat& format, pg::Parts& parts) {
    const Condition& points = parts.make<RegionCondition>(region, RegionCondition::Test::kLossy);
    if (format.kind == Kind::kCell) return points;
    return parts.make<GlobeCondition>(points, reach);
}

// && compares boxes in three dimensions, but leaves out z for a value that has M and no Z.
const Condition& box_condition(const Query& query, const pg::KeyFormat& format, pg::Parts& parts) {
    const std::optional<SpaceBox> stored = stored_space_box(query.header);
    const std::optional<SpaceBox> box =
        query.header.box ? stored : bounding_space_box(query.shape());
    if (!box) return unbounded();
    SpaceBox reach = box->grown(kUnitFloatError);
    SpaceBox column = reach;
    column.low.z = -2;
    column.high.z = 2;
    if (query.header.has_only_m) reach = column;

    const Region& window =
        parts.make<SpaceWindow>(reach, stored ? stored->grown(-kUnitFloatError) : SpaceBox());
    if (format.kind != Kind::kPlane) return on_globe(window, column, format, parts);
    const Cap bound = window.bound();
    const Origin& origin =
        origin_on_map({to_lon_lat(bound.center), bound.radius.radians()}, {1, 1}, parts);
    return parts.make<PlaneCondition>(parts.make<NearOrigin>(origin, 0));
}

const Region& region_near(const Shape& shape, const Query& query, pg::Parts& parts) {
    const bool is_point = shape.type == Shape::Type::kPoint;
    const bool may_accept = query.relation < Relation::kMayMeet && query.distance >= 0;
    const double error = is_point ? kPointError : kArcError;
    const double inner = may_accept ? query.distance / query.radii.most - error : 0;
    const double outer = std::max(query.distance, 0.0) / query.radii.least + error;
    if (is_point) {
        const Target center(shape.parts[0].positions[0]);
        const auto circle = [&](double radians) {
            return Circle(center, std::min(radians, 4.0) * kEarthRadius);
        };
        return parts.make<LossyRegion<Circle>>(
            inner > 0 ? std::optional(circle(inner)) : std::nullopt, circle(outer));
    }
    // PostGIS does not check that holes lie within their shells, and measures differently if they
    // do not. So being near an edge proves nothing of a shape with holes.
    return parts.make<LossyShape>(
        shape, LossyShape::Widths{Arc::from_radians(shape.has(Shape::Role::kHole) ? 0 : inner),
                                  Arc::from_radians(outer), Arc::from_radians(error),
                                  may_accept && shape.is_polygonal()});
}

}  // namespace

const Condition& geography_condition(const Query& query, const pg::KeyFormat& format,
                                     pg::Parts& parts) try {
    if (!query.header.is_known) return unbounded();
    if (is_on_boxes(query.relation))
        return query.header.is_empty ? nothing() : box_condition(query, format, parts);
    if (!may_share_srid(query, format)) return unbounded();
    if (query.header.is_empty) return nothing();
    const Shape shape = query.shape();
    if (!is_predictable(shape) || !std::isfinite(query.distance) || has_uncertain_inside(shape))
        return unbounded();
    if (format.kind == Kind::kPlane) {
        const Origin& origin = origin_on_map(whereabouts_of(shape), query.radii, parts);
        return parts.make<PlaneCondition>(
            parts.make<NearOrigin>(origin, std::max(query.distance, 0.0)));
    }
    const Region& region = region_near(shape, query, parts);
    const Cap bound = region.bound();
    return on_globe(region, Cap{bound.center, bound.radius + Arc::tiny(kArcError)}, format, parts);
} catch (const Error&) {
    return unbounded();
}

const Metric& geography_metric(const Query& query, const pg::KeyFormat& format,
                               pg::Parts& parts) try {
    if (!may_share_srid(query, format)) return Metric::unknown();
    if (query.header.is_empty) return NullMetric::instance();
    const Shape shape = query.shape();
    if (!is_predictable(shape) || has_uncertain_inside(shape)) return Metric::unknown();
    const Whereabouts where = whereabouts_of(shape);
    if (format.kind == Kind::kPlane)
        return parts.make<PlaneMetric>(origin_on_map(where, query.radii, parts));

    const Target target(where.center);
    const Metric& points = parts.make<TargetMetric>(
        target,
        TargetMetric::Scale{query.radii.least, query.radii.most, where.spread * query.radii.most});
    if (format.kind == Kind::kCell) return points;
    return parts.make<GlobeMetric>(points, target.bound().center, kArcError);
} catch (const Error&) {
    return Metric::unknown();
}

}  // namespace sfc::postgis
