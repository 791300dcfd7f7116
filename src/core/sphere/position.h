// Longitudes and latitudes in degrees, and the unit vectors that they stand for.
#pragma once

#include "core/sphere/vec3.h"

namespace sfc {

inline constexpr double kPi = 3.14159265358979323846;
inline constexpr double kSqrt2 = 1.41421356237309504880;
inline constexpr double kSqrt3 = 1.73205080756887729353;
inline constexpr double kRadiansPerDegree = kPi / 180;

// The mean radius of WGS84 in metres, which PostGIS uses for its sphere.
inline constexpr double kEarthRadius = 6371008.771415059;

struct LonLat {
    double lon;
    double lat;
};

constexpr bool is_valid(LonLat position) {
    return position.lat >= -90 && position.lat <= 90 && position.lon >= -180 && position.lon <= 360;
}

// Throws the Error that explains why `position` is not valid.
[[noreturn]] void reject_position(LonLat position);

inline void check_position(LonLat position) {
    if (!is_valid(position)) reject_position(position);
}

// Throws unless `metres` is finite and not negative. `name` says what it is the length of.
void check_length(const char* name, double metres);

// The unit vector of a position, within 1e-15 rad; throws if the position is not valid.
// The result has the same bits on every platform, and is exactly symmetric about the equator
// and every 45th meridian.
Vec3 to_vector(LonLat position);

// The position in the direction `v`, of any length, with its longitude in (-180, 180].
// At a pole the longitude is 0.
LonLat to_lon_lat(const Vec3& v);

}  // namespace sfc
