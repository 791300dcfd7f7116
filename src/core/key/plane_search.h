// Searching keys in the plane: an Area as a Condition, and an Origin as a Metric.
#pragma once

#include "core/key/plane_extent.h"
#include "core/key/plane_key.h"
#include "core/plane/origin.h"
#include "core/search/metric.h"

namespace sfc {

// Empty rows never pass. `area` must outlive this.
class PlaneCondition final : public Condition {
  public:
    explicit PlaneCondition(const Area& area) : area_(area), reach_(area.reach()) {}

    const Area& area() const { return area_; }

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override { return plane_extent(reach_); }
    Extent extent_in(Prefix section) const override { return plane_extent(reach_, section); }
    Patch patch_in(Prefix section) const override { return plane_patch(reach_, section); }

  private:
    const Area& area_;
    Rect reach_;
};

// Bounds are in the units of the distance. `origin` must outlive this.
class PlaneMetric final : public Metric {
  public:
    explicit PlaneMetric(const Origin& origin) : origin_(origin), bounds_(origin.bounds()) {}

    Key home() const override { return plane_key(origin_.anchor()); }
    Key nearest_leaf(Prefix prefix) const override;
    double bound_within(Prefix prefix) const override;
    double bound_outside(Prefix prefix) const override;
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;
    DistanceRange row_distance(Key key, double bound) const override;

  private:
    const Origin& origin_;
    std::optional<Rect> bounds_;
};

}  // namespace sfc
