// Searching keys on the globe. Their points are cells, so only the other shapes need anything new.
#pragma once

#include <variant>

#include "core/key/globe/ball.h"
#include "core/key/globe/fine_shapes.h"
#include "core/search/metric.h"

namespace sfc {

// Empty rows never pass.
class GlobeCondition final : public Condition {
  public:
    // What every shape that passes must come into: itself a cap, or with its bounds a box. Of a
    // shape that has no fine key, only x and y must meet those of the box.
    using Reach = std::variant<Cap, SpaceBox>;

    // `points` must outlive this.
    GlobeCondition(const Condition& points, const Reach& reach) : points_(points), reach_(reach) {}

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override { return points_.extent(); }
    Extent extent_in(Prefix section) const override;
    Patch patch_in(Prefix section) const override;

    // Whether a shape with those bounds may pass. They are far closer to a line than its ball is.
    bool may_pass(const SpaceBox& bounds) const;

  private:
    const FaceProbe& probe() const;
    double distance() const;

    const Condition& points_;
    Reach reach_;
    mutable std::optional<FaceProbe> probe_;  // a table of points needs none
};

class GlobeMetric final : public Metric {
  public:
    // The bounds of `points` are half tangents of the arc from `origin`. It must outlive this. A
    // distance to an edge may be off by `edge_error` radians more than one to a point.
    GlobeMetric(const Metric& points, const Vec3& origin, double edge_error)
        : points_(points), origin_(origin), edge_error_(edge_error) {}

    Key home() const override { return points_.home(); }
    Key nearest_leaf(Prefix prefix) const override;
    double bound_within(Prefix prefix) const override;
    double bound_outside(Prefix prefix) const override;
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;
    DistanceRange row_distance(Key key, double bound) const override;

    // No shape with those bounds is nearer.
    Distance least_distance(const SpaceBox& bounds) const;

  private:
    const FaceProbe& probe() const;
    double bound_of(double gap) const;

    const Metric& points_;
    Vec3 origin_;
    double edge_error_;
    mutable std::optional<FaceProbe> probe_;
};

}  // namespace sfc
