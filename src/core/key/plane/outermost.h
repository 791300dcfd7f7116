// Searching keys in the plane for the rows that decide the box round them all.
#pragma once

#include <array>

#include "core/key/plane/zone.h"
#include "core/search/metric.h"

namespace sfc {

// Passes the keys whose rows may stick out of a box, and never the empty or the unbounded key. The
// box is empty at first. It may grow during a search, since what it held before it still holds.
class BeyondBox final : public Condition {
  public:
    void clear() { box_ = {}; }

    // Makes the box hold `rect`, and returns whether it had to grow.
    bool include(const Rect& rect);

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override { return {}; }

  private:
    bool holds(const Rect& rect) const { return rect.is_empty() || box_.contains(rect); }

    Rect box_;
};

// Passes only the unbounded key.
class Placeless final : public Condition {
  public:
    Verdict judge_key(Key key) const override {
        return key == kPlane.unbounded_key() ? Verdict::kYes : Verdict::kNo;
    }
    Verdict judge_range(Prefix prefix) const override {
        return prefix.range().contains(kPlane.unbounded_key()) ? Verdict::kMaybe : Verdict::kNo;
    }
    Extent extent() const override { return {}; }
};

enum class Side : std::uint8_t { kWest, kEast, kSouth, kNorth };

inline constexpr std::array kSides = {Side::kWest, Side::kEast, Side::kSouth, Side::kNorth};

// Puts first the keys whose rows may reach farthest to one side.
class FromSide final : public Metric {
  public:
    static const FromSide& of(Side side);

    Key home() const override { return plane_key(far_point()); }
    Key nearest_leaf(Prefix prefix) const override;
    double bound_within(Prefix prefix) const override { return bound_of(zone_of(prefix).bounds); }
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override;

  private:
    explicit FromSide(Side side) : side_(side) {}

    Vec2 far_point() const;
    double bound_of(const Rect& rect) const;

    Side side_;
};

}  // namespace sfc
