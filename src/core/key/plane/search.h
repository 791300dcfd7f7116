// Searching keys in the plane: a PlaneRegion as a Condition, and a PlaneOrigin as a Metric.
#pragma once

#include "core/key/plane/extent.h"
#include "core/key/plane/zone.h"
#include "core/plane/origin.h"
#include "core/search/metric.h"

namespace sfc {

// Empty rows never pass. `region` must outlive this.
class PlaneCondition final : public Condition {
  public:
    explicit PlaneCondition(const PlaneRegion& region)
        : region_(region), reach_(region.reach()), lengths_(region.lengths()) {}

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override { return plane_extent(reach_); }
    Extent extent_in(Prefix section) const override { return plane_extent(reach_, section); }
    Patch patch_in(Prefix section) const override { return plane_patch(reach_, section); }

  private:
    Verdict judge_box(Key key, const Rect& bounds) const;

    const PlaneRegion& region_;
    Rect reach_;
    Lengths lengths_;
};

// Bounds are in the units of the distance. `origin` must outlive this.
class PlaneMetric final : public Metric {
  public:
    explicit PlaneMetric(const PlaneOrigin& origin) : origin_(origin), bounds_(origin.bounds()) {}

    Key home() const override { return plane_key(origin_.anchor()); }
    Key nearest_leaf(Prefix prefix) const override;
    double bound_within(Prefix prefix) const override;
    double bound_outside(Prefix prefix) const override;
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;
    DistanceRange row_distance(Key key, double bound) const override;

  private:
    const PlaneOrigin& origin_;
    std::optional<Rect> bounds_;
};

}  // namespace sfc
