// A distance that is negative for an empty row, as PostGIS's ST_DistanceSpheroid is.
#pragma once

#include "core/key/format/sections.h"
#include "core/search/metric.h"

namespace sfc {

// For keys in the plane. Its bounds are one more than those of `other`, which must outlive this, or
// else zero. It knows no upper bound.
class EmptiesFirst final : public Metric {
  public:
    explicit EmptiesFirst(const Metric& other) : other_(other) {}

    Key home() const override { return other_.home(); }
    Key nearest_leaf(Prefix prefix) const override { return other_.nearest_leaf(prefix); }
    double bound_within(Prefix prefix) const override {
        return may_be_empty(prefix.range()) ? 0 : other_.bound_within(prefix) + 1;
    }
    double bound_outside(Prefix prefix) const override { return other_.bound_outside(prefix) + 1; }
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override {
        other_.bound_keys(keys, count, bounds);
        for (std::size_t i = 0; i < count; ++i)
            bounds[i] = may_be_empty({keys[i], keys[i]}) ? 0 : bounds[i] + 1;
    }
    DistanceRange row_distance(Key key, double bound) const override {
        constexpr double kShrink = 1 - 1e-12;  // for the rounding of the sum
        if (key == kNullKey) return {Distance::null(), Distance::null()};
        return {bound < 1 ? Distance::negative()
                          : other_.row_distance(key, std::max(bound * kShrink - 1, 0.0)).least,
                Distance::null()};
    }

  private:
    // A multiple of empty members has the unbounded key.
    static bool may_be_empty(KeyRange keys) {
        return keys.contains(kPlane.empty_key()) || keys.contains(kPlane.unbounded_key());
    }

    const Metric& other_;
};

}  // namespace sfc
