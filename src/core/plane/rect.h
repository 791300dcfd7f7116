// Upright rectangles in a plane, in whatever units the user has.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/shape/vec2.h"

namespace sfc {

// A rectangle includes its sides, and is empty as first made. No coordinate may be NaN.
struct Rect {
    Vec2 low = {INFINITY, INFINITY};
    Vec2 high = {-INFINITY, -INFINITY};

    static constexpr Rect at(Vec2 p) { return {p, p}; }
    static constexpr Rect square(double half_side) {
        return {{-half_side, -half_side}, {half_side, half_side}};
    }

    bool is_empty() const { return !(low.x <= high.x && low.y <= high.y); }
    Vec2 center() const { return {(low.x + high.x) / 2, (low.y + high.y) / 2}; }
    double width() const { return high.x - low.x; }
    double height() const { return high.y - low.y; }
    double longer_side() const { return std::max(width(), height()); }
    double diagonal() const { return std::sqrt(width() * width() + height() * height()); }

    // The largest size of any coordinate in it.
    double outermost() const { return std::max({-low.x, high.x, -low.y, high.y}); }

    // Which side a key is on cannot be predicted, so these two have no branches.
    bool meets(const Rect& r) const {
        return static_cast<bool>(int{low.x <= r.high.x} & int{r.low.x <= high.x} &
                                 int{low.y <= r.high.y} & int{r.low.y <= high.y});
    }
    bool contains(const Rect& r) const {
        return static_cast<bool>(int{low.x <= r.low.x} & int{r.high.x <= high.x} &
                                 int{low.y <= r.low.y} & int{r.high.y <= high.y});
    }

    double squared_gap(const Rect& r) const {
        const double dx = std::max(std::max(low.x - r.high.x, r.low.x - high.x), 0.0);
        const double dy = std::max(std::max(low.y - r.high.y, r.low.y - high.y), 0.0);
        return dx * dx + dy * dy;
    }
    double gap(const Rect& r) const { return std::sqrt(squared_gap(r)); }

    // From `p` to the farthest corner.
    double squared_reach(Vec2 p) const {
        const double dx = std::max(p.x - low.x, high.x - p.x);
        const double dy = std::max(p.y - low.y, high.y - p.y);
        return dx * dx + dy * dy;
    }

    Vec2 point_nearest(Vec2 p) const {
        return {std::clamp(p.x, low.x, high.x), std::clamp(p.y, low.y, high.y)};
    }

    // The same, nudged inwards so that it does not fall into a neighbour.
    Vec2 inner_point_nearest(Vec2 p) const {
        return grown(-1e-6 * std::min(width(), height())).point_nearest(p);
    }

    Rect scaled(double by) const { return {{low.x * by, low.y * by}, {high.x * by, high.y * by}}; }
    Rect grown(Vec2 by) const {
        return {{low.x - by.x, low.y - by.y}, {high.x + by.x, high.y + by.y}};
    }
    Rect grown(double by) const { return {{low.x - by, low.y - by}, {high.x + by, high.y + by}}; }
    Rect shifted(double dx) const { return {{low.x + dx, low.y}, {high.x + dx, high.y}}; }
    Rect joined(const Rect& r) const {
        return {{std::min(low.x, r.low.x), std::min(low.y, r.low.y)},
                {std::max(high.x, r.high.x), std::max(high.y, r.high.y)}};
    }
    Rect clipped(const Rect& r) const {
        return {{std::max(low.x, r.low.x), std::max(low.y, r.low.y)},
                {std::min(high.x, r.high.x), std::min(high.y, r.high.y)}};
    }
};

inline constexpr Rect kWholePlane = Rect::square(INFINITY);

// Up to here, squares of distances neither overflow nor matter less than their rounding.
inline constexpr double kLargestCoordinate = 1e100;

// More than any rounding, ours or another program's, of a distance among coordinates that large.
// The constant term covers squares that underflow.
inline double rounding_error(double outermost) { return outermost * 1e-14 + 1e-100; }

}  // namespace sfc
