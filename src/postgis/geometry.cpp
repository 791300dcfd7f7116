// Geometry's calls as conditions and metrics.
#include <cmath>

#include "core/support/error.h"
#include "postgis/bounds.h"
#include "postgis/query.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

using Kind = pg::KeyFormat::Kind;

// PostGIS takes any greater distance to be the largest float, and ST_3DDWithin puts an empty value
// that far away.
constexpr double kFarthest = 1e38;

// PostGIS passes over an edge that is shorter than 1e-12 when it looks for a point in a polygon.
constexpr double kEdgeError = 1e-10;

// What is certain of one of geometry's predicates.
struct PlanarTest {
    Rect reach;  // it fails for a row that does not meet this

    // It holds for rows within this, which may be empty.
    Rect sure = {};

    // Unless null: it holds for rows within `distance` of this, and fails for all others.
    const Shape* shape = nullptr;
    double distance = 0;
};

// Whether the shape is a polygon that fills its bounding rectangle, as an envelope does.
bool is_rectangle(const Shape& shape) {
    if (shape.type != Shape::Type::kPolygon || shape.parts.size() != 1) return false;
    const std::vector<LonLat>& p = shape.parts[0].positions;
    if (p.size() != 5) return false;
    const auto runs_upright = [&p](int first, int second) {
        return p[0].lon == p[first].lon && p[first].lat == p[2].lat && p[2].lon == p[second].lon &&
               p[second].lat == p[0].lat;
    };
    return runs_upright(1, 3) || runs_upright(3, 1);
}

// The box that the operators compare.
std::optional<Rect> box_of(const Query& query) {
    if (query.header.box) return stored_rect(query.header);
    const Shape shape = query.shape();
    const std::optional<Rect> bounds = shape.is_irregular ? std::nullopt : bounding_rect(shape);
    return bounds ? std::optional(float_box(*bounds)) : std::nullopt;
}

// The functions go by the vertices, but some look at the stored box first.
struct ShapeBounds {
    Rect rect;        // holds both
    bool is_certain;  // they agree, and the shape is a proper one that can be measured
};

std::optional<ShapeBounds> bounds_of(const Shape& shape, const StoredHeader& header) {
    const std::optional<Rect> stored = stored_rect(header);
    const std::optional<Rect> own = bounding_rect(shape);
    // The stored box of a curve holds its arcs, unless it was cut off at the largest float.
    if (!shape.is_understood && stored && stored->outermost() < kFarthest)
        return ShapeBounds{*stored, false};
    if (!own || (header.box && !stored) || (shape.is_irregular && !stored)) return std::nullopt;
    // PostGIS's box leaves out the holes, which may stray from their shells.
    const bool is_certain = is_predictable(shape) && own->outermost() < kLargestCoordinate &&
                            (!stored || stored->contains(*own) || own->outermost() > kFarthest);
    return ShapeBounds{is_certain || !stored ? *own : own->joined(*stored), is_certain};
}

// A row that holds something holds any one point of it.
PlanarTest holding(Vec2 point) {
    return {Rect::at(point).joined(one_float_wider(float_box(Rect::at(point))))};
}

PlanarTest box_test(const Query& query, const Rect& box) {
    if (query.relation >= Relation::kHoldsBox) return holding(box.low);
    return {one_float_wider(box), box};
}

PlanarTest shape_test(const Query& query, const Shape& shape, const ShapeBounds& bounds) {
    if (query.relation >= Relation::kHoldsShape && bounds.is_certain) {
        const LonLat vertex = shape.parts[0].positions[0];
        return holding({vertex.lon, vertex.lat});
    }
    const double error = rounding_error(bounds.rect.outermost() + query.distance);
    // PostGIS's tolerances reach as far as its boxes do.
    const Rect rounded = bounds.rect.joined(one_float_wider(float_box(bounds.rect)));
    PlanarTest test = {rounded.grown(query.distance + error)};
    if (!bounds.is_certain || query.relation > Relation::kInShape) return test;
    if (query.distance == 0 && is_rectangle(shape)) {
        test.sure = bounds.rect.grown(-kEdgeError - error);
    } else {
        test.shape = &shape;
        test.distance = query.distance;
    }
    return test;
}

const Area& area_of(const PlanarTest& test, pg::Parts& parts) {
    if (test.shape == nullptr) return parts.make<Window>(test.reach, test.sure);
    if (test.shape->type == Shape::Type::kPoint && test.distance > 0) {
        const LonLat center = test.shape->parts[0].positions[0];
        return parts.make<Disc>(Vec2{center.lon, center.lat}, test.distance);
    }
    return parts.make<Surroundings>(*test.shape, test.distance, kEdgeError, test.reach);
}

const Condition& condition_of(const PlanarTest& test, const pg::KeyFormat& format,
                              pg::Parts& parts) {
    return parts.condition_for(format, area_of(test, parts), kMap);
}

const Condition& or_empty(const Condition& condition, const pg::KeyFormat& format,
                          pg::Parts& parts) {
    return parts.make<OrKey>(condition, format.kind == Kind::kCell ? kNullKey : kPlane.empty_key());
}

// An empty shape is the same as every other empty one, and has nothing else to do with the rest.
const Condition& condition_for_empty(const Query& query, const pg::KeyFormat& format,
                                     pg::Parts& parts) {
    if (compares_empty_boxes(query.relation)) return unbounded();
    if (!matches_empty(query.relation)) return nothing();
    return or_empty(format.kind == Kind::kCell
                        ? nothing()
                        : parts.make<OrKey>(nothing(), kPlane.unbounded_key()),
                    format, parts);
}

// Cells are only ever made from values of SRID 4326.
bool may_be_refused(const Query& query, const pg::KeyFormat& format) {
    return !query.header.is_known || (format.kind == Kind::kCell && !is_on_boxes(query.relation) &&
                                      query.header.srid != kWgs84);
}

}  // namespace

const Condition& geometry_condition(const Query& query, const pg::KeyFormat& format,
                                    pg::Parts& parts) try {
    if (may_be_refused(query, format) || !(query.distance >= 0 && std::isfinite(query.distance)))
        return unbounded();
    if (query.distance >= kFarthest && query.relation == Relation::kMayMeet) return unbounded();
    if (query.header.is_empty && !query.header.box)
        return condition_for_empty(query, format, parts);
    if (query.distance >= kFarthest) return condition_of({kWholePlane}, format, parts);
    if (is_on_boxes(query.relation)) {
        const std::optional<Rect> box = box_of(query);
        if (!box) return unbounded();
        const Condition& condition = condition_of(box_test(query, *box), format, parts);
        return compares_empty_boxes(query.relation) ? or_empty(condition, format, parts)
                                                    : condition;
    }
    const Shape shape = query.shape();
    const std::optional<ShapeBounds> bounds = bounds_of(shape, query.header);
    return bounds ? condition_of(shape_test(query, shape, *bounds), format, parts) : unbounded();
} catch (const Error&) {
    return unbounded();
}

const Metric& geometry_metric(const Query& query, const pg::KeyFormat& format, pg::Parts& parts) {
    if (may_be_refused(query, format)) return Metric::unknown();
    if (is_on_boxes(query.relation)) {
        const std::optional<Rect> box = box_of(query);
        return box ? parts.metric_for(format, parts.make<RectOrigin>(*box)) : Metric::unknown();
    }
    if (query.header.is_empty) return NullMetric::instance();
    const Shape shape = query.shape();
    const std::optional<ShapeBounds> bounds = bounds_of(shape, query.header);
    if (!bounds || !(bounds->rect.outermost() < kLargestCoordinate)) return Metric::unknown();
    if (!bounds->is_certain) return parts.metric_for(format, parts.make<RectOrigin>(bounds->rect));
    if (query.header.point)
        return parts.metric_for(format, parts.make<PointOrigin>(*query.header.point));
    return parts.metric_for(format, parts.make<ShapeOrigin>(shape));
}

}  // namespace sfc::postgis
