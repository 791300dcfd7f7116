// Random regions, each with an independent test for points.
#pragma once

#include <functional>
#include <memory>

#include "core/region/box.h"
#include "core/region/circle.h"
#include "core/region/polygon.h"
#include "support.h"

namespace sfc {

struct Sample {
    std::unique_ptr<Region> region;
    std::function<bool(LonLat)> holds;
    std::vector<LonLat> border;  // points on it, but for rounding
    LonLat center;
    double size;  // in radians
};

inline Sample random_circle(Random& random, LonLat center, double size) {
    const Vec3 c = to_vector(center);
    const Vec3 along = normalized(cross(c, to_vector(random.position())));
    const auto holds = [c, size](LonLat p) {
        return std::atan2(length(cross(c, to_vector(p))), dot(c, to_vector(p))) <= size;
    };
    const double rim = std::min(size, kPi);
    return {std::make_unique<Circle>(Origin(center), size * kEarthRadius),
            holds,
            {to_lon_lat(c * std::cos(rim) + along * std::sin(rim))},
            center,
            size};
}

inline Sample random_box(Random& random, LonLat center, double size) {
    const auto reach = [&] { return random.below(4) == 0 ? 0 : random.between(0, size * 57); };
    const double west = std::remainder(center.lon - reach(), 360);
    const double east = std::remainder(center.lon + reach(), 360);
    const double south = std::max(center.lat - reach(), -90.0);
    const double north = std::min(center.lat + reach(), 90.0);
    const auto holds = [=](LonLat p) {
        return p.lat >= south && p.lat <= north &&
               (west <= east ? p.lon >= west && p.lon <= east : p.lon >= west || p.lon <= east);
    };
    return {
        std::make_unique<Box>(LonLat{west, south}, LonLat{east, north}),
        holds,
        {{west, south}, {east, north}, {west, random.between(south, north)}, {center.lon, north}},
        center,
        size};
}

// Even-odd on a plane; the pairs are x and y.
inline bool rings_hold(const std::vector<Ring>& rings, LonLat p) {
    bool inside = false;
    for (const Ring& ring : rings) {
        for (std::size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
            const LonLat a = ring[i];
            const LonLat b = ring[j];
            inside ^= (a.lat > p.lat) != (b.lat > p.lat) &&
                      p.lon < a.lon + (b.lon - a.lon) * (p.lat - a.lat) / (b.lat - a.lat);
        }
    }
    return inside;
}

// Spiky rings around the origin that cross each other, and run either way round.
inline std::vector<Ring> random_stars(Random& random, double radius) {
    std::vector<Ring> rings(1 + random.below(3));
    for (Ring& ring : rings) {
        const int count = static_cast<int>(random.log_between(3, 200));
        const double turn = random.below(2) == 0 ? 2 * kPi : -2 * kPi;
        for (int i = 0; i < count; ++i) {
            const double length = random.between(0.2, 1) * radius;
            ring.push_back(
                {length * std::cos(turn * i / count), length * std::sin(turn * i / count)});
        }
    }
    return rings;
}

// Drawn on a tangent plane, where great circles are straight.
inline Sample random_polygon(Random& random, LonLat center, double size) {
    const Vec3 c = to_vector(center);
    const Vec3 x = normalized(cross(c, to_vector(random.position())));
    const Vec3 y = cross(c, x);
    const std::vector<Ring> flat = random_stars(random, std::tan(std::min(size, 1.57)));
    std::vector<Ring> rings = flat;
    for (Ring& ring : rings) {
        for (LonLat& p : ring) p = to_lon_lat(c + x * p.lon + y * p.lat);
    }
    const auto holds = [=](LonLat position) {
        const Vec3 p = to_vector(position);
        return dot(p, c) > 0 && rings_hold(flat, {dot(p, x) / dot(p, c), dot(p, y) / dot(p, c)});
    };
    return {std::make_unique<Polygon>(rings, EdgeKind::kGreatCircle),
            holds,
            {rings[0][0], rings[0][2], to_lon_lat(to_vector(rings[0][0]) + to_vector(rings[0][1]))},
            center,
            size};
}

inline Sample random_planar_polygon(Random& random, LonLat center, double size) {
    std::vector<Ring> rings = random_stars(random, size * 57);
    for (Ring& ring : rings) {
        for (LonLat& p : ring) {
            p = {std::clamp(center.lon + p.lon, -180.0, 180.0),
                 std::clamp(center.lat + p.lat, -90.0, 90.0)};
        }
        ring.push_back({center.lon * (1 - size / 9),
                        center.lat * (1 - size / 9) + (center.lat == 0 ? size : 0)});
        ring.push_back({center.lon * (1 - size / 7) + (center.lon == 0 ? size : 0),
                        center.lat * (1 - size / 5)});
    }
    const LonLat a = rings[0][0];
    const LonLat b = rings[0][1];
    return {std::make_unique<Polygon>(rings, EdgeKind::kStraightInLonLat),
            [rings](LonLat p) { return rings_hold(rings, p); },
            {a, b, {a.lon + (b.lon - a.lon) * 0.3, a.lat + (b.lat - a.lat) * 0.3}},
            center,
            size};
}

inline Sample random_region(Random& random, LonLat center, double size) {
    const auto makers = {random_circle, random_box, random_polygon, random_planar_polygon};
    return makers.begin()[random.below(makers.size())](random, center, size);
}

}  // namespace sfc
