// The distance to an origin, as what a search sorts cells by. Bounds are half tangents of arcs.
#pragma once

#include "core/region/origin.h"
#include "core/search/metric.h"

namespace sfc {

class CellMetric final : public Metric {
  public:
    // How the ORDER BY expression measures: so many metres for each radian, give or take an error.
    struct Scale {
        double least_radius;
        double most_radius;
        double error;
    };

    // Keys come in the exact order of Origin::distance_to().
    explicit CellMetric(const Origin& origin);

    // Only the row can settle the distance, so keys need not be in any exact order.
    CellMetric(const Origin& origin, const Scale& scale);

    Key home() const override;
    Key nearest_leaf(Prefix prefix) const override;
    double bound_within(Prefix prefix) const override;
    double bound_outside(Prefix prefix) const override;
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;
    bool comes_before(Key key, double bound, double next) const override;
    double exact_bound(Key key) const override;
    DistanceRange row_distance(Key key, double bound) const override;

  private:
    // Whether bound_keys() measures from the centres alone.
    bool is_rough(Key key) const { return is_small_ && Cell(key).is_leaf(); }

    Origin origin_;
    Scale scale_;
    bool is_exact_ = false;
    bool is_small_;
    Arc rough_error_;  // the most that a leaf is nearer than its centre
};

}  // namespace sfc
