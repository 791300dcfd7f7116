#include "core/lonlat/cells_on_map.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/region/box.h"
#include "core/region/cell_condition.h"

namespace sfc {

CellsInPlaneRegion::CellsInPlaneRegion(const PlaneRegion& region, const Rect& map)
    : region_(region),
      reach_(region.reach().clipped(map)),
      images_(map, reach_.is_empty() ? Vec2() : reach_.center()) {}

void CellsInPlaneRegion::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::array<Rect, kKeyBatch> images;
    if (!images_.place_leaves(keys, count, images.data()))
        return Condition::judge_keys(keys, count, verdicts);
    region_.judge_all(images.data(), count, Rows::kPoints, verdicts);
}

Verdict CellsInPlaneRegion::judge_range(Prefix prefix) const {
    std::optional<Verdict> all;
    images_.for_each(Cell(prefix), [&](const Rect& image) {
        const Verdict own = region_.judge(image, Rows::kPoints);
        all = all.value_or(own) == own ? own : Verdict::kMaybe;
    });
    return all.value_or(Verdict::kMaybe);
}

Extent CellsInPlaneRegion::extent() const {
    if (reach_.is_empty() || reach_.width() > 180) return {};
    const Box box({reach_.low.x, reach_.low.y}, {reach_.high.x, reach_.high.y});
    return CellCondition(box, CellCondition::Test::kLossy).extent();
}

CellsFromOrigin::CellsFromOrigin(const PlaneOrigin& origin)
    : origin_(origin),
      images_(kWideMap, origin.anchor()),
      spread_(std::sqrt(origin.bounds().value_or(kWholePlane).squared_reach(images_.focus()))),
      on_globe_(Origin(LonLat{images_.focus().x, images_.focus().y})) {}

double CellsFromOrigin::bound_within(Prefix prefix) const {
    // Other software gives the largest float as a distance from there on, or null.
    double least = 1e38;
    images_.for_each(Cell(prefix), [&](const Rect& image) {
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
