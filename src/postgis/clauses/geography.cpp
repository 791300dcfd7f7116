// Geography's calls as conditions and metrics.
#include <cmath>

#include "core/lonlat/map_images.h"
#include "core/lonlat/map_on_globe.h"
#include "core/region/cell_condition.h"
#include "core/region/cell_metric.h"
#include "core/region/circle.h"
#include "core/region/lossy_region.h"
#include "core/region/space_window.h"
#include "core/support/error.h"
#include "postgis/clauses/question.h"
#include "postgis/format/bounds.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

// PostGIS finds a point outside a polygon from the polygon's box in three dimensions. That box is
// the whole globe if the polygon reaches across all three coordinate planes, and then either side
// may count as the inside.
bool has_uncertain_inside(const Shape& shape) {
    if (!shape.has(Shape::Role::kShell)) return false;
    constexpr double kNearPlane = 1e-6;
    unsigned sides = 0;
    std::size_t step = 0;
    for (const Shape::Part& part : shape.parts) {
        for (const Vec2 position : part.positions) {
            check_interrupt(step++);
            const Vec3 p = to_vector(as_lon_lat(position));
            int bit = 0;
            for (const double height : {p.x, -p.x, p.y, -p.y, p.z, -p.z})
                sides |= (height > -kNearPlane ? 1U : 0U) << bit++;
        }
    }
    return sides == 0b111111;
}

// Cells are only ever made from values of SRID 4326.
bool may_share_srid(const Question& question, const KeySpace& space) {
    return question.header.is_known && (space.takes_any_value() || question.header.srid == kWgs84);
}

// Every point of the shape is within `spread` radians of `center`, errors included.
struct Whereabouts {
    LonLat center;
    double spread;
};

Whereabouts whereabouts_of(const Shape& shape) {
    if (shape.type == Shape::Type::kPoint)
        return {as_lon_lat(shape.parts[0].positions[0]), kPointError};
    const Cap bound = outline_of(shape).bound();
    return {to_lon_lat(bound.center), bound.radius.radians() + kArcError};
}

const PlaneOrigin& origin_on_map(Whereabouts where, Radii radii, Prepared& owner) {
    check_position(where.center);
    return owner.make<LonLatOrigin>(where.center, radii.least, radii.most,
                                    where.spread * radii.most);
}

const Condition& on_globe(const Region& region, const GlobeCondition::Reach& reach,
                          const KeySpace& space, Prepared& owner) {
    const Condition& points = owner.make<CellCondition>(region, CellCondition::Test::kLossy);
    return space.with_shapes(points, reach, owner);
}

// && compares boxes in three dimensions, but leaves out z for a value that has M and no Z. Such a
// row never has a fine key.
const Condition& box_condition(const Question& question, const KeySpace& space, Prepared& owner) {
    const std::optional<SpaceBox> stored = stored_space_box(question.header);
    const std::optional<SpaceBox> box =
        question.header.box ? stored : space_box_of_arcs(question.shape());
    if (!box) return unbounded();
    SpaceBox reach = box->grown(kUnitFloatError);
    if (question.header.has_only_m) {
        reach.low.z = -2;
        reach.high.z = 2;
    }

    const Region& window =
        owner.make<SpaceWindow>(reach, stored ? stored->grown(-kUnitFloatError) : SpaceBox());
    if (space.is_on_globe()) return on_globe(window, reach, space, owner);
    const Cap bound = window.bound();
    const PlaneOrigin& origin =
        origin_on_map({to_lon_lat(bound.center), bound.radius.radians()}, {1, 1}, owner);
    return space.condition(owner.make<NearOrigin>(origin, 0), kMap, owner);
}

const Region& region_near(const Shape& shape, const Question& question, Prepared& owner) {
    const bool is_point = shape.type == Shape::Type::kPoint;
    const bool may_accept = traits(question.test).holds_inside && question.distance >= 0;
    const double error = is_point ? kPointError : kArcError;
    const double inner = may_accept ? question.distance / question.radii.most - error : 0;
    const double outer = std::max(question.distance, 0.0) / question.radii.least + error;
    if (is_point) {
        const Origin center(as_lon_lat(shape.parts[0].positions[0]));
        const auto circle = [&](double radians) {
            return Circle(center, std::min(radians, 4.0) * kEarthRadius);
        };
        return owner.make<LossyRegion<Circle>>(
            inner > 0 ? std::optional(circle(inner)) : std::nullopt, circle(outer));
    }
    // PostGIS does not check that holes lie within their shells, and measures differently if they
    // do not. So being near an edge proves nothing of a shape with holes.
    return owner.make<LossyShape>(
        shape, LossyShape::Widths{Arc::from_radians(shape.has(Shape::Role::kHole) ? 0 : inner),
                                  Arc::from_radians(outer), Arc::from_radians(error),
                                  may_accept && shape.is_polygonal()});
}

}  // namespace

const Condition& geography_condition(const Question& question, const KeySpace& space,
                                     Prepared& owner) try {
    if (!question.header.is_known) return unbounded();
    if (traits(question.test).is_on_boxes)
        return question.header.is_empty ? nothing() : box_condition(question, space, owner);
    if (!may_share_srid(question, space)) return unbounded();
    if (question.header.is_empty) return nothing();
    const Shape shape = question.shape();
    if (!is_predictable(shape) || !std::isfinite(question.distance) || has_uncertain_inside(shape))
        return unbounded();
    if (!space.is_on_globe()) {
        const PlaneOrigin& origin = origin_on_map(whereabouts_of(shape), question.radii, owner);
        return space.condition(owner.make<NearOrigin>(origin, std::max(question.distance, 0.0)),
                               kMap, owner);
    }
    const Region& region = region_near(shape, question, owner);
    const Cap bound = region.bound();
    return on_globe(region, Cap{bound.center, bound.radius + Arc::tiny(kArcError)}, space, owner);
} catch (const Error&) {
    return unbounded();
}

const Metric& geography_metric(const Question& question, const KeySpace& space,
                               Prepared& owner) try {
    if (!may_share_srid(question, space)) return Metric::unknown();
    if (question.header.is_empty) return NullMetric::instance();
    const Shape shape = question.shape();
    if (!is_predictable(shape) || has_uncertain_inside(shape)) return Metric::unknown();
    const Whereabouts where = whereabouts_of(shape);
    if (!space.is_on_globe())
        return space.metric(origin_on_map(where, question.radii, owner), owner);

    const Origin origin(where.center);
    const Metric& points =
        owner.make<CellMetric>(origin, CellMetric::Scale{question.radii.least, question.radii.most,
                                                         where.spread * question.radii.most});
    return space.with_shapes(points, origin.bound().center, kArcError, owner);
} catch (const Error&) {
    return Metric::unknown();
}

}  // namespace sfc::postgis
