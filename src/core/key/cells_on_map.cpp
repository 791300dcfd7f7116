#include "core/key/cells_on_map.h"

#include <array>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/region/box.h"
#include "core/region/region_condition.h"

namespace sfc {
namespace {

// Every position that has a cell.
constexpr Rect kMap = {{-180, -90}, {360, 90}};

// Calls visit(rect) on one or two rectangles that between them hold the cell's positions.
template <typename Visit>
void for_each_image(Cell cell, Visit visit) {
    const LonLat center = decode(cell);
    const double radius = 2 * cell_radius(cell.level()).half_tangent() / kRadiansPerDegree;
    // A path of that length turns through longitude no faster than at its highest latitude.
    const double highest = std::abs(center.lat) + radius;
    const double across = highest < 90 ? radius / std::cos(highest * kRadiansPerDegree) : INFINITY;
    const Rect rect = {{center.lon - across, center.lat - radius},
                       {center.lon + across, center.lat + radius}};
    for (const double shift : {0, 360, -360}) {
        if (const Rect image = rect.shifted(shift).clipped(kMap); !image.is_empty()) visit(image);
        if (across >= 360) break;
    }
}

Vec2 onto_map(Vec2 p) {
    return {std::clamp(p.x, kMap.low.x, kMap.high.x), std::clamp(p.y, kMap.low.y, kMap.high.y)};
}

}  // namespace

Verdict CellsInArea::judge_range(Prefix prefix) const {
    Verdict verdict = Verdict::kNo;
    for_each_image(Cell(prefix), [&](const Rect& image) {
        if (area_.judge(image, Rows::kPoints) != Verdict::kNo) verdict = Verdict::kMaybe;
    });
    return verdict;
}

Extent CellsInArea::extent() const {
    const Rect reach = area_.reach().clipped(kMap);
    if (reach.is_empty() || reach.width() > 180) return {};
    const Box box({reach.low.x, reach.low.y}, {reach.high.x, reach.high.y});
    return RegionCondition(box, RegionCondition::Test::kLossy).extent();
}

CellsFromOrigin::CellsFromOrigin(const Origin& origin)
    : origin_(origin),
      anchor_(onto_map(origin.anchor())),
      spread_(std::sqrt(origin.bounds().value_or(kWholePlane).squared_reach(anchor_))),
      on_globe_(Target(LonLat{anchor_.x, anchor_.y})) {}

double CellsFromOrigin::bound_within(Prefix prefix) const {
    // Other software gives the largest float as a distance from there on, or null.
    double least = 1e38;
    for_each_image(Cell(prefix), [&](const Rect& image) {
        least = std::min(least, origin_.least(image, Rows::kPoints));
    });
    return least;
}

// No way across the map is shorter than the way across the globe.
double CellsFromOrigin::bound_outside(Prefix prefix) const {
    const double degrees =
        Arc::from_half_tangent(on_globe_.bound_outside(prefix)).radians() / kRadiansPerDegree;
    return std::max(degrees * (1 - 1e-6) - spread_, 0.0);
}

void CellsFromOrigin::bound_keys(const Key* keys, std::size_t count, double* bounds) const {
    for (std::size_t i = 0; i < count; ++i) bounds[i] = bound_within(Prefix(keys[i]));
}

DistanceRange CellsFromOrigin::row_distance(Key key, double bound) const {
    if (key == kNullKey) return {Distance(1e38), Distance::null()};
    return {Distance(bound), Distance::null()};
}

}  // namespace sfc
