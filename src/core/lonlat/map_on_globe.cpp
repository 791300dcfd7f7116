#include "core/lonlat/map_on_globe.h"

#include <cmath>

namespace sfc {
namespace {

// From `value`, or that plus any number of periods, to the nearest number from `low` to `high`.
double periodic_gap(double value, double low, double high, double period) {
    if (high - low >= period) return 0;
    const double from_middle =
        std::abs(std::remainder(value - std::remainder((low + high) / 2, period), period));
    return std::max(from_middle - (high - low) / 2, 0.0);
}

double haversine(double degrees) {
    const double sine = std::sin(degrees * kRadiansPerDegree / 2);
    return sine * sine;
}

}  // namespace

LonLatOrigin::LonLatOrigin(LonLat position, double least_radius, double most_radius, double error)
    : position_{position.lon, position.lat},
      cos_latitude_(std::cos(position.lat * kRadiansPerDegree)),
      least_radius_(least_radius),
      most_radius_(most_radius),
      error_(error) {}

// The haversine formula, with each of its terms as small as the rectangle allows.
double LonLatOrigin::least_angle(const Rect& rect) const {
    const double across = periodic_gap(position_.x, rect.low.x, rect.high.x, 360);
    const double up = std::min(periodic_gap(position_.y, rect.low.y, rect.high.y, 360),
                               periodic_gap(180 - position_.y, rect.low.y, rect.high.y, 360));
    const double least_cosine =
        std::sin(periodic_gap(90, rect.low.y, rect.high.y, 180) * kRadiansPerDegree);
    const double sum = haversine(up) + cos_latitude_ * least_cosine * haversine(across);
    // Near the antipode the arcsine would magnify rounding.
    return 2 * std::asin(std::sqrt(std::clamp(sum * (1 - 1e-14), 0.0, 1.0)));
}

double LonLatOrigin::least(const Rect& rect, Rows rows) const {
    return rows == Rows::kPoints ? std::max(least_angle(rect) * least_radius_ - error_, 0.0) : 0;
}

// No point of the rectangle is farther from its corner than along a meridian and a parallel.
double LonLatOrigin::most(const Rect& rect) const {
    constexpr double kAntipodeError = 1e-6;
    const double corner = least_angle(Rect::at(rect.low));
    const double sides = (rect.width() + rect.height()) * kRadiansPerDegree;
    return (corner * (1 + kAntipodeError) + sides) * most_radius_ + error_;
}

}  // namespace sfc
