// Geometry's calls as conditions and metrics.
#include <cfloat>
#include <cmath>

#include "core/lonlat/map_images.h"
#include "core/plane/box_rule.h"
#include "core/support/error.h"
#include "postgis/clauses/question.h"
#include "postgis/format/bounds.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

// PostGIS takes any greater distance to be the largest float, and ST_3DDWithin puts an empty value
// that far away.
constexpr double kFarthest = 1e38;

// PostGIS passes over an edge that is shorter than 1e-12 when it looks for a point in a polygon.
constexpr double kEdgeError = 1e-10;

// What is certain of one of geometry's predicates.
struct Certainty {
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
    const std::vector<Vec2>& p = shape.parts[0].positions;
    if (p.size() != 5) return false;
    const auto runs_upright = [&p](int first, int second) {
        return p[0].x == p[first].x && p[first].y == p[2].y && p[2].x == p[second].x &&
               p[second].y == p[0].y;
    };
    return runs_upright(1, 3) || runs_upright(3, 1);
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
Certainty holding(Vec2 point) {
    return {Rect::at(point).joined(one_float_wider(float_box(Rect::at(point))))};
}

// The half of the plane that a row's box must lie in. Its edge is a float, and may belong to it.
Rect half_plane(Test test, const Rect& box) {
    Rect half = kWholePlane;
    if (test == Test::kLeft) half.high.x = box.low.x;
    if (test == Test::kRight) half.low.x = box.high.x;
    if (test == Test::kUnder) half.high.y = box.low.y;
    if (test == Test::kOver) half.low.y = box.high.y;
    if (test == Test::kNotPastRight) half.high.x = box.high.x;
    if (test == Test::kNotPastLeft) half.low.x = box.low.x;
    if (test == Test::kNotPastTop) half.high.y = box.high.y;
    if (test == Test::kNotPastBottom) half.low.y = box.low.y;
    return half;
}

// A rule that the stored boxes of passing rows obey; none if the test has no such rule. PostGIS's
// functions check it before they look at any vertex.
std::optional<BoxRule::Kind> box_rule_of(Test test) {
    if (test == Test::kSameBox || test == Test::kEquals) return BoxRule::Kind::kIsSame;
    if (traits(test).row_holds_shape) return BoxRule::Kind::kHolds;
    if (traits(test).shape_holds_row || traits(test).is_direction)
        return BoxRule::Kind::kLiesWithin;
    return test == Test::kBoxesMeet ? std::optional(BoxRule::Kind::kMeets) : std::nullopt;
}

Certainty certainty_of_box(const Question& question, const Rect& box) {
    if (traits(question.test).is_direction) {
        const Rect half = half_plane(question.test, box);
        const double edge = std::min(box.outermost(), kFarthest);
        return {half, half.grown(-2 * FLT_EPSILON * edge - FLT_MIN)};
    }
    if (traits(question.test).row_holds_shape) return holding(box.low);
    return {one_float_wider(box), box};
}

Certainty certainty_of_shape(const Question& question, const Shape& shape,
                             const ShapeBounds& bounds) {
    if (traits(question.test).row_holds_shape && bounds.is_certain) {
        const Vec2 vertex = shape.parts[0].positions[0];
        return holding({vertex.x, vertex.y});
    }
    const double error = rounding_error(bounds.rect.outermost() + question.distance);
    // PostGIS's tolerances reach as far as its boxes do.
    const Rect rounded = bounds.rect.joined(one_float_wider(float_box(bounds.rect)));
    Certainty known = {rounded.grown(question.distance + error)};
    if (!bounds.is_certain || !traits(question.test).holds_inside) return known;
    if (question.distance == 0 && is_rectangle(shape)) {
        known.sure = bounds.rect.grown(-kEdgeError - error);
    } else {
        known.shape = &shape;
        known.distance = question.distance;
    }
    return known;
}

const PlaneRegion& region_of(const Certainty& known, Prepared& owner) {
    if (known.shape == nullptr) return owner.make<Window>(known.reach, known.sure);
    if (known.shape->type == Shape::Type::kPoint && known.distance > 0) {
        const Vec2 center = known.shape->parts[0].positions[0];
        return owner.make<Disc>(Vec2{center.x, center.y}, known.distance);
    }
    return owner.make<Surroundings>(*known.shape, known.distance, kEdgeError, known.reach);
}

const Condition& condition_of(const Question& question, const Certainty& known,
                              const KeySpace& space, Prepared& owner) {
    owner.plane_region = &region_of(known, owner);
    const std::optional<BoxRule::Kind> rule = box_rule_of(question.test);
    const std::optional<Rect> box = rule ? geometry_box(question) : std::nullopt;
    if (rule && box && box->outermost() < kFarthest) {
        const bool decides = traits(question.test).is_on_boxes && question.test != Test::kSameBox;
        const Rect rect = traits(question.test).is_direction ? known.reach : *box;
        owner.plane_region = &owner.make<BoxRule>(*owner.plane_region, *rule, rect, decides);
    }
    return space.condition(*owner.plane_region, kMap, owner);
}

// An empty shape is the same as every other empty one, and has nothing else to do with the rest.
const Condition& condition_for_empty(const Question& question, const KeySpace& space,
                                     Prepared& owner) {
    if (traits(question.test).compares_empty_boxes) return unbounded();
    return traits(question.test).matches_empty ? space.or_empty(nothing(), owner) : nothing();
}

// Cells are only ever made from values of SRID 4326.
bool may_be_refused(const Question& question, const KeySpace& space) {
    return !question.header.is_known ||
           (!space.takes_any_value() && !traits(question.test).is_on_boxes &&
            question.header.srid != kWgs84);
}

}  // namespace

std::optional<Rect> geometry_box(const Question& question) {
    if (question.header.box) return stored_rect(question.header);
    if (const std::optional<Vec2> p = question.header.point) {
        const bool is_finite = std::isfinite(p->x) && std::isfinite(p->y);
        return is_finite ? std::optional(float_box(Rect::at(*p))) : std::nullopt;
    }
    const Shape shape = question.shape();
    const std::optional<Rect> bounds = shape.is_irregular ? std::nullopt : bounding_rect(shape);
    return bounds ? std::optional(float_box(*bounds)) : std::nullopt;
}

const Condition& geometry_condition(const Question& question, const KeySpace& space,
                                    Prepared& owner) try {
    if (may_be_refused(question, space) ||
        !(question.distance >= 0 && std::isfinite(question.distance)))
        return unbounded();
    if (question.distance >= kFarthest && question.test == Test::kMayBeNear) return unbounded();
    if (question.header.is_empty && !question.header.box)
        return condition_for_empty(question, space, owner);
    if (question.distance >= kFarthest) return condition_of(question, {kWholePlane}, space, owner);
    if (traits(question.test).is_on_boxes) {
        const std::optional<Rect> box = geometry_box(question);
        if (!box) return unbounded();
        const Condition& condition =
            condition_of(question, certainty_of_box(question, *box), space, owner);
        return traits(question.test).compares_empty_boxes ? space.or_empty(condition, owner)
                                                          : condition;
    }
    const Shape shape = question.shape();
    const std::optional<ShapeBounds> bounds = bounds_of(shape, question.header);
    return bounds
               ? condition_of(question, certainty_of_shape(question, shape, *bounds), space, owner)
               : unbounded();
} catch (const Error&) {
    return unbounded();
}

const Metric& geometry_metric(const Question& question, const KeySpace& space, Prepared& owner) {
    if (may_be_refused(question, space)) return Metric::unknown();
    if (traits(question.test).is_on_boxes) {
        const std::optional<Rect> box = geometry_box(question);
        return box ? space.metric(owner.make<RectOrigin>(*box), owner) : Metric::unknown();
    }
    if (question.header.is_empty) return NullMetric::instance();
    const Shape shape = question.shape();
    const std::optional<ShapeBounds> bounds = bounds_of(shape, question.header);
    if (!bounds || !(bounds->rect.outermost() < kLargestCoordinate)) return Metric::unknown();
    if (!bounds->is_certain) return space.metric(owner.make<RectOrigin>(bounds->rect), owner);
    if (question.header.point)
        return space.metric(owner.make<PointOrigin>(*question.header.point), owner);
    return space.metric(owner.make<ShapeOrigin>(shape), owner);
}

}  // namespace sfc::postgis
