#include "postgis/geometry_on_cells.h"

#include <cmath>

#include "core/region/box.h"
#include "core/region/lossy_region.h"
#include "core/region/region_condition.h"
#include "postgis/bounds.h"

namespace sfc::postgis {
namespace {

// How far rounding and tolerances, ours and PostGIS's, can move a border, in degrees.
constexpr double kError = 1e-7;

constexpr Rect kMap = {{-180, -90}, {180, 90}};

// Cells cannot tell -180 from 180, or longitudes apart at a pole. Nearer to one than this, kError
// of longitude is less than the tolerance of a cell's test.
constexpr Rect kSureMap = {{-180, -89.99}, {180, 89.99}};

std::optional<Box> box_of(const Rect& rect) {
    if (rect.is_empty()) return std::nullopt;
    return Box({rect.low.x, rect.low.y}, {rect.high.x, rect.high.y});
}

Arc degrees(double angle) { return Arc::from_radians(angle * kRadiansPerDegree); }

// A degree on the map is at most a degree on the sphere, and at least the cosine of the latitude
// times that, unless the short way is across the antimeridian or a pole. A hole that lies outside
// its shell may not be measured to, so being near an edge proves nothing of a shape with holes.
LossyShape::Widths widths_of(const Shape& shape, const Rect& reach, double distance) {
    const double latitude = std::max(std::abs(reach.low.y), std::abs(reach.high.y));
    const double shrink = kMap.contains(reach) && !shape.has(Shape::Role::kHole)
                              ? std::cos(latitude * kRadiansPerDegree)
                              : 0;
    return {degrees(distance * shrink - kError), degrees(distance + kError), degrees(kError),
            shape.is_polygonal()};
}

}  // namespace

const Condition& condition_on_cells(const PlanarTest& test, pg::Parts& parts) {
    const auto lossy = [&parts](const Region& region) -> const Condition& {
        return parts.make<RegionCondition>(region, RegionCondition::Test::kLossy);
    };
    const Rect reach = test.reach.grown(kError);
    const std::optional<Box> outer = box_of(reach.clipped(kMap));
    if (!outer) return ConstantCondition::of(Verdict::kNo);
    if (test.shape == nullptr || !kMap.contains(bounding_rect(*test.shape).value_or(kWholePlane)))
        return lossy(parts.make<LossyRegion<Box>>(
            box_of(test.sure.clipped(kSureMap).grown(-kError)), *outer));

    auto& both = parts.make<Junction>(Junction::Kind::kAll);
    both.add(lossy(parts.make<LossyRegion<Box>>(outer, *outer)));
    both.add(lossy(parts.make<LossyShape>(*test.shape, EdgeKind::kStraightInLonLat,
                                          widths_of(*test.shape, reach, test.distance))));
    return both;
}

}  // namespace sfc::postgis
