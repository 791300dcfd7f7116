#include "postgis/stand_in.h"

#include <algorithm>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

using Kind = Question::Kind;

constexpr auto kLossy = RegionCondition::Test::kLossy;

// WGS84's radii of curvature run from 6,335,439 m to 6,399,594 m, so a path on it is between
// these multiples of the length of the same path on the sphere.
constexpr double kLeastStretch = 0.9944;
constexpr double kMostStretch = 1.0045;

// How far PostGIS's rounding and tolerances can move a distance, in metres. Whether a point is
// abreast of an edge it decides from cosines, which resolve only about 0.2 m.
constexpr double kPointError = 0.001;
constexpr double kEdgeError = 1;

// The same for planar tests, in degrees.
constexpr double kPlanarError = 1e-7;

// && compares two boxes that are each rounded outwards to float, which near 180 has steps of
// 1.53e-5 degrees.
constexpr double kFloatError = 4e-5;

// Nearer to a pole, kPlanarError of longitude is less than the tolerance of a cell's test.
constexpr double kHighestSureLatitude = 89.99;

const Condition& unbounded() { return ConstantCondition::of(Verdict::kMaybe); }
const Condition& nothing() { return ConstantCondition::of(Verdict::kNo); }

template <typename Visit>
void for_each_position(const Shape& shape, Visit visit) {
    std::size_t step = 0;
    for (const Shape::Part& part : shape.parts) {
        for (const LonLat& position : part.positions) {
            check_interrupt(step++);
            visit(position);
        }
    }
}

// Of any other shape, even of one that seems empty, only PostGIS can tell what it makes.
bool is_predictable(const Shape& shape) { return shape.is_understood && !shape.is_irregular; }

bool has_part(const Shape& shape, Shape::Role role) {
    return std::any_of(shape.parts.begin(), shape.parts.end(),
                       [role](const Shape::Part& part) { return part.role == role; });
}

// PostGIS does not check that holes lie within their shells, and measures differently if they do
// not. So being near an edge, or in the bounding box, proves nothing of a shape with holes.
bool has_holes(const Shape& shape) { return has_part(shape, Shape::Role::kHole); }

// PostGIS finds a point outside a polygon from the polygon's box in three dimensions. That box is
// the whole globe if the polygon reaches across all three coordinate planes, and then either side
// may count as the inside.
bool has_uncertain_inside(const Shape& shape) {
    if (!has_part(shape, Shape::Role::kShell)) return false;
    constexpr double kNearPlane = 1e-6;
    unsigned sides = 0;
    for_each_position(shape, [&sides](LonLat position) {
        const Vec3 p = to_vector(position);
        int bit = 0;
        for (const double height : {p.x, -p.x, p.y, -p.y, p.z, -p.z})
            sides |= (height > -kNearPlane ? 1U : 0U) << bit++;
    });
    return sides == 0b111111;
}

// An upright rectangle on the map, which may reach beyond it.
struct Rectangle {
    LonLat low = {INFINITY, INFINITY};
    LonLat high = {-INFINITY, -INFINITY};

    bool is_empty() const { return !(low.lon <= high.lon && low.lat <= high.lat); }
    bool is_on_map() const {
        return low.lon >= -180 && high.lon <= 180 && low.lat >= -90 && high.lat <= 90;
    }

    Rectangle grown(double degrees) const {
        return {{low.lon - degrees, low.lat - degrees}, {high.lon + degrees, high.lat + degrees}};
    }

    Rectangle clipped(double highest_latitude) const {
        return {{std::max(low.lon, -180.0), std::max(low.lat, -highest_latitude)},
                {std::min(high.lon, 180.0), std::min(high.lat, highest_latitude)}};
    }

    std::optional<Box> box() const {
        return is_empty() ? std::nullopt : std::optional(Box(low, high));
    }
};

Rectangle bounding_rectangle(const Shape& shape) {
    Rectangle bounds;
    for_each_position(shape, [&](LonLat p) {
        bounds.low = {std::min(bounds.low.lon, p.lon), std::min(bounds.low.lat, p.lat)};
        bounds.high = {std::max(bounds.high.lon, p.lon), std::max(bounds.high.lat, p.lat)};
    });
    return bounds;
}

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

Arc degrees(double angle) { return Arc::from_radians(angle * kRadiansPerDegree); }

// A degree on the map is at most a degree on the sphere, and at least the cosine of the latitude
// times that, unless the short way is across the antimeridian or a pole.
LossyShape::Widths planar_widths(const Shape& shape, const Rectangle& reach, Question question) {
    const double latitude = std::max(std::abs(reach.low.lat), std::abs(reach.high.lat));
    const double shrink =
        reach.is_on_map() && !has_holes(shape) ? std::cos(latitude * kRadiansPerDegree) : 0;
    return {degrees(question.distance * shrink - kPlanarError),
            degrees(question.distance + kPlanarError), degrees(kPlanarError),
            shape.is_polygonal() && question.kind != Kind::kHoldsShape};
}

}  // namespace

const Condition& StandIn::for_geography(const Shape& shape, Question question) try {
    if (!is_predictable(shape) || shape.srid != kWgs84) return unbounded();
    if (shape.is_empty()) return nothing();
    if (!std::isfinite(question.distance)) return unbounded();
    const bool is_point = shape.type == Shape::Type::kPoint;
    const double error = is_point ? kPointError : kEdgeError;
    const double inner =
        question.distance / (question.uses_spheroid ? kMostStretch : 1 + 1e-7) - error;
    const double outer =
        std::max(question.distance, 0.0) / (question.uses_spheroid ? kLeastStretch : 1 - 1e-7) +
        error;
    if (is_point) {
        const Target center(shape.parts[0].positions[0]);
        circles_.emplace(inner > 0 ? std::optional(Circle(center, inner)) : std::nullopt,
                         Circle(center, outer));
        return first_.emplace(*circles_, kLossy);
    }
    if (has_uncertain_inside(shape)) return unbounded();
    const bool is_sure_within =
        shape.is_polygonal() && question.kind != Kind::kHoldsShape && question.distance >= 0;
    corridor_.emplace(
        shape, EdgeKind::kGreatCircle,
        LossyShape::Widths{Arc::from_metres(has_holes(shape) ? 0 : inner), Arc::from_metres(outer),
                           Arc::from_metres(error), is_sure_within});
    return first_.emplace(*corridor_, kLossy);
} catch (const Error&) {
    return unbounded();
}

const Condition& StandIn::for_geometry(const Shape& shape, Question question) try {
    // Of all these tests, only && does not compare SRIDs.
    const bool is_box_test = question.kind == Kind::kInBoundingBox;
    if (!is_predictable(shape) || (shape.srid != kWgs84 && !is_box_test)) return unbounded();
    if (shape.is_empty()) return nothing();
    if (!(question.distance >= 0 && std::isfinite(question.distance))) return unbounded();
    const Rectangle bounds = bounding_rectangle(shape);
    const Rectangle reach =
        bounds.grown(question.distance + (is_box_test ? kFloatError : kPlanarError));
    const std::optional<Box> outer = reach.clipped(90).box();
    if (!outer) return nothing();

    // Cells cannot tell -180 from 180, or longitudes apart at a pole, so those are never sure.
    const bool box_suffices =
        is_box_test || (question.kind == Kind::kInShape && is_rectangle(shape));
    if (box_suffices || !bounds.is_on_map()) {
        const Rectangle sure = box_suffices && !has_holes(shape)
                                   ? bounds.clipped(kHighestSureLatitude).grown(-kPlanarError)
                                   : Rectangle();
        return first_.emplace(boxes_.emplace(sure.box(), *outer), kLossy);
    }
    corridor_.emplace(shape, EdgeKind::kStraightInLonLat, planar_widths(shape, reach, question));
    both_.clear();
    both_.add(first_.emplace(boxes_.emplace(outer, *outer), kLossy));
    both_.add(second_.emplace(*corridor_, kLossy));
    return both_;
} catch (const Error&) {
    return unbounded();
}

DistanceRange GeographyMetric::row_distance(Key key, double bound) const {
    // A point of NaNs has no key, and yet a distance: NaN, or more than any on the globe.
    if (key == kNullKey) return {Distance(2 * kPi * kEarthRadius), Distance::null()};
    // The bound is at most one radius short of the cell's distance, and the cell is two across.
    const double metres = Arc::from_half_tangent(bound).metres();
    const double radius = 2 * cell_radius(Cell(key).level()).half_tangent() * kEarthRadius;
    return {Distance(metres - error_), Distance(metres + 3 * radius + error_)};
}

const Metric& metric_from(const Shape& shape, std::optional<GeographyMetric>& room) try {
    if (!is_predictable(shape) || shape.srid != kWgs84 || has_uncertain_inside(shape))
        return Metric::unknown();
    if (shape.is_empty()) return NullMetric::instance();
    if (shape.type == Shape::Type::kPoint)
        return room.emplace(shape.parts[0].positions[0], kPointError);
    const Cap bound = outline_of(shape, EdgeKind::kGreatCircle).bound();
    return room.emplace(to_lon_lat(bound.center), bound.radius.metres() + kEdgeError);
} catch (const Error&) {
    return Metric::unknown();
}

}  // namespace sfc::postgis
