// Questions on the globe about rows that were keyed in the plane, with x as longitude and y as
// latitude. A coordinate beyond the map wraps round or is folded back at a pole, each by itself.
//
// Only points are bounded. A shape is keyed by its stored box, which a cast to geography throws
// away, so a stray hole or a vertex that has left that box can be anywhere.
#pragma once

#include "core/plane/origin.h"
#include "core/sphere/position.h"

namespace sfc {

// The distance along the sphere from somewhere near a position.
class LonLatOrigin final : public PlaneOrigin {
  public:
    // Rows are from `least_radius` to `most_radius` metres away for each radian from `position`,
    // give or take `error` metres.
    LonLatOrigin(LonLat position, double least_radius, double most_radius, double error);

    Vec2 anchor() const override { return position_; }
    std::optional<Rect> bounds() const override { return std::nullopt; }
    double least(const Rect& rect, Rows rows) const override;
    double most(const Rect& rect) const override;

  private:
    double least_angle(const Rect& rect) const;

    Vec2 position_;
    double cos_latitude_;
    double least_radius_;
    double most_radius_;
    double error_;
};

// Rows within `distance` of an origin, which must outlive this.
class NearOrigin final : public PlaneRegionOf<NearOrigin> {
  public:
    NearOrigin(const PlaneOrigin& origin, double distance) : origin_(origin), distance_(distance) {}

    Rect reach() const override { return kWholePlane; }
    Verdict judge(const Rect& bounds, Rows rows) const override {
        if (origin_.least(bounds, rows) > distance_) return Verdict::kNo;
        return rows == Rows::kPoints && origin_.most(bounds) < distance_ ? Verdict::kYes
                                                                         : Verdict::kMaybe;
    }

  private:
    const PlaneOrigin& origin_;
    double distance_;
};

}  // namespace sfc
