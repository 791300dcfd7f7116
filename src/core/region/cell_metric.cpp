#include "core/region/cell_metric.h"

#include <array>

#include "core/cell/cell_size.h"
#include "core/cell/center_distances.h"
#include "core/cell/decode.h"
#include "core/cell/format/encode.h"

namespace sfc {

CellMetric::CellMetric(const Origin& origin)
    : CellMetric(origin, {kEarthRadius, kEarthRadius, 1e-6}) {
    is_exact_ = true;
}

CellMetric::CellMetric(const Origin& origin, const Scale& scale)
    : origin_(origin),
      scale_(scale),
      is_small_(origin.bound().radius <= cell_radius(kLeafLevel)),
      rough_error_(cell_radius(kLeafLevel) + origin.bound().radius) {}

Key CellMetric::home() const { return leaf_at(origin_.bound().center).key(); }

// A nudge inwards keeps a point on a side from falling into the neighbour.
Key CellMetric::nearest_leaf(Prefix prefix) const {
    const Cell cell(prefix);
    const Vec3 nearest = nearest_point(origin_.bound().center, triangle_of(cell));
    return leaf_at(nearest + center_of(cell) * 1e-6).key();
}

double CellMetric::bound_within(Prefix prefix) const {
    return origin_.lower_bound(Cell(prefix)).half_tangent();
}

double CellMetric::bound_outside(Prefix prefix) const {
    return origin_.lower_bound_outside(Cell(prefix)).half_tangent();
}

void CellMetric::bound_keys(const Key* keys, std::size_t count, double* bounds) const {
    std::array<Arc, kKeyBatch> distances;
    center_distances(origin_.bound().center, keys, count, distances.data());
    for (std::size_t i = 0; i < count; ++i) {
        bounds[i] =
            (is_rough(keys[i]) ? distances[i] - rough_error_ : origin_.distance_to(Cell(keys[i])))
                .half_tangent();
    }
}

bool CellMetric::comes_before(Key key, double bound, double next) const {
    return !is_exact_ || !is_rough(key) ||
           Arc::from_half_tangent(next) >
               Arc::from_half_tangent(bound) + rough_error_ + Arc::tiny(kTolerance);
}

double CellMetric::exact_bound(Key key) const {
    return origin_.distance_to(Cell(key)).half_tangent();
}

DistanceRange CellMetric::row_distance(Key key, double bound) const {
    // A lossy key may be null for a value whose distance is NaN, or more than any on the globe.
    if (key == kNullKey)
        return {is_exact_ ? Distance::null() : Distance(2 * kPi * scale_.most_radius),
                Distance::null()};
    // The bound is at most one radius short of the cell's distance, and the cell is two across.
    const double least = Arc::from_half_tangent(bound).radians();
    const double radius = 2 * cell_radius(Cell(key).level()).half_tangent();
    const double most =
        least + 3 * radius + (is_rough(key) ? 4 * origin_.bound().radius.half_tangent() : 0);
    return {Distance(least * scale_.least_radius - scale_.error),
            Distance(most * scale_.most_radius + scale_.error)};
}

}  // namespace sfc
