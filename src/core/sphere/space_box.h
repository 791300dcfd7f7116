// An upright box in the three dimensions of unit vectors.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/sphere/vec3.h"

namespace sfc {

// A box includes its sides, and is empty as first made.
struct SpaceBox {
    Vec3 low = {INFINITY, INFINITY, INFINITY};
    Vec3 high = {-INFINITY, -INFINITY, -INFINITY};

    // Whether it is not empty, and reaches no farther than rounding takes a unit vector.
    bool is_round_the_globe() const {
        constexpr double kMost = 1.1;
        return SpaceBox{{-kMost, -kMost, -kMost}, {kMost, kMost, kMost}}.contains(*this) &&
               meets(*this);
    }

    bool meets(const SpaceBox& b) const { return is_below(low, b.high) && is_below(b.low, high); }
    bool contains(const SpaceBox& b) const {
        return is_below(low, b.low) && is_below(b.high, high);
    }

    SpaceBox grown(double by) const { return {low - Vec3{by, by, by}, high + Vec3{by, by, by}}; }
    SpaceBox joined(const Vec3& p) const { return {lesser(low, p), greater(high, p)}; }

    // From `p` to its nearest point, and to its farthest.
    double gap_from(const Vec3& p) const { return length(greater(greater(low - p, p - high), {})); }
    double reach_from(const Vec3& p) const { return length(greater(p - low, high - p)); }

  private:
    static bool is_below(const Vec3& a, const Vec3& b) {
        return a.x <= b.x && a.y <= b.y && a.z <= b.z;
    }
    static Vec3 lesser(const Vec3& a, const Vec3& b) {
        return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
    }
    static Vec3 greater(const Vec3& a, const Vec3& b) {
        return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
    }
};

}  // namespace sfc
