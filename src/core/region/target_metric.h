// The distance to a target, as what a search sorts cells by. Bounds are half tangents of arcs.
#pragma once

#include "core/region/target.h"
#include "core/search/metric.h"

namespace sfc {

class TargetMetric : public Metric {
  public:
    explicit TargetMetric(const Target& target);

    Key home() const override;
    Key nearest_leaf(Prefix prefix) const override;
    double bound_within(Prefix prefix) const override;
    double bound_outside(Prefix prefix) const override;
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;
    bool comes_before(Key key, double bound, double next) const override;
    double exact_bound(Key key) const override;

  private:
    // Whether bound_keys() measures from the centres alone.
    bool is_rough(Key key) const { return is_small_ && Cell(key).is_leaf(); }

    Target target_;
    bool is_small_;
    Arc rough_error_;  // the most that a leaf is nearer than its centre
};

}  // namespace sfc
