// Planar questions about points that were keyed as cells, with longitude as x and latitude as y.
#pragma once

#include "core/lonlat/map_images.h"
#include "core/plane/origin.h"
#include "core/region/cell_metric.h"

namespace sfc {

// The points were on `map`. `region` must outlive this.
class CellsInPlaneRegion final : public Condition {
  public:
    CellsInPlaneRegion(const PlaneRegion& region, const Rect& map);

    Verdict judge_key(Key key) const override { return judge_range(Prefix(key)); }
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override;

  private:
    const PlaneRegion& region_;
    Rect reach_;  // on the map
    MapImages images_;
};

// Bounds are in degrees on the map. `origin` must outlive this, and have bounds.
class CellsFromOrigin final : public Metric {
  public:
    explicit CellsFromOrigin(const PlaneOrigin& origin);

    Key home() const override { return on_globe_.home(); }
    Key nearest_leaf(Prefix prefix) const override { return on_globe_.nearest_leaf(prefix); }
    double bound_within(Prefix prefix) const override;
    double bound_outside(Prefix prefix) const override;
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;
    DistanceRange row_distance(Key key, double bound) const override;

  private:
    const PlaneOrigin& origin_;
    MapImages images_;
    double spread_;  // how far the origin reaches from their focus
    CellMetric on_globe_;
};

}  // namespace sfc
