// Two coordinates, in whatever units the user has.
#pragma once

#include <vector>

#include "core/sphere/position.h"

namespace sfc {

struct Vec2 {
    double x;
    double y;

    friend bool operator==(Vec2 a, Vec2 b) { return a.x == b.x && a.y == b.y; }
    friend bool operator!=(Vec2 a, Vec2 b) { return !(a == b); }
};

// Where x is a longitude and y a latitude. Nothing is checked.
constexpr LonLat as_lon_lat(Vec2 p) { return {p.x, p.y}; }
constexpr Vec2 as_xy(LonLat p) { return {p.lon, p.lat}; }

inline std::vector<LonLat> as_lon_lat(const std::vector<Vec2>& points) {
    std::vector<LonLat> positions;
    positions.reserve(points.size());
    for (const Vec2 p : points) positions.push_back(as_lon_lat(p));
    return positions;
}

inline std::vector<Vec2> as_xy(const std::vector<LonLat>& positions) {
    std::vector<Vec2> points;
    points.reserve(positions.size());
    for (const LonLat p : positions) points.push_back(as_xy(p));
    return points;
}

}  // namespace sfc
