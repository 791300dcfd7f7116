// Geometry on the sphere from the textbook, in long double, to check the core's against.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/sphere/position.h"

namespace sfc::reference {

using Real = long double;

inline constexpr Real kHalfTurn = 3.141592653589793238462643383279502884L;

struct Point {
    Real x;
    Real y;
    Real z;
};

inline Point of(const Vec3& v) { return {v.x, v.y, v.z}; }

inline Point at(Real lon, Real lat) {
    const Real lambda = lon * kHalfTurn / 180;
    const Real phi = lat * kHalfTurn / 180;
    return {std::cos(phi) * std::cos(lambda), std::cos(phi) * std::sin(lambda), std::sin(phi)};
}

// Between directions of any length.
inline Real angle(const Point& a, const Point& b) {
    return std::atan2(
        std::hypot(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x),
        a.x * b.x + a.y * b.y + a.z * b.z);
}

// The direction of the point that is `t` of the way along the chord.
inline Point between(const Point& a, const Point& b, Real t) {
    return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), a.z + t * (b.z - a.z)};
}

// The least of f(t) for t from 0 to 1, by samples and then by thirds round the best of them.
template <typename Function>
Real least(Function f) {
    constexpr int kSamples = 32;
    int best = 0;
    Real lowest = f(0);
    for (int i = 1; i <= kSamples; ++i) {
        if (const Real value = f(Real{1} * i / kSamples); value < lowest) {
            lowest = value;
            best = i;
        }
    }
    Real low = Real{1} * std::max(best - 1, 0) / kSamples;
    Real high = Real{1} * std::min(best + 1, kSamples) / kSamples;
    for (int step = 0; step < 90; ++step) {
        const Real third = (high - low) / 3;
        if (f(low + third) < f(high - third)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return std::min({lowest, f(low), f(high)});
}

inline double distance_to_segment(const Vec3& p, const Vec3& from, const Vec3& to) {
    return static_cast<double>(
        least([&](Real t) { return angle(of(p), between(of(from), of(to), t)); }));
}

// The angle from `a` to `b` as seen from `p`, counter-clockwise from outside the sphere.
inline Real turn_at(const Point& p, const Point& a, const Point& b) {
    const auto dot = [](const Point& u, const Point& v) {
        return u.x * v.x + u.y * v.y + u.z * v.z;
    };
    const Point u = {a.x - p.x, a.y - p.y, a.z - p.z};
    const Point v = {b.x - p.x, b.y - p.y, b.z - p.z};
    const Point normal = {u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
    return std::atan2(dot(p, normal), dot(u, v) - dot(u, p) * dot(v, p));
}

}  // namespace sfc::reference
