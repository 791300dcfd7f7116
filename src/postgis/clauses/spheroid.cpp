#include "postgis/clauses/spheroid.h"

#include <array>

#include "postgis/catalog.h"
#include "postgis/value.h"

namespace sfc::postgis {

Spheroid Spheroid::wgs84() { return {kWgs84, 6378137, kEarthRadius}; }

// An eighth of the equator has the same length on the spheroid as on a sphere of that radius.
Spheroid Spheroid::of(std::int32_t srid, Oid geography) {
    if (srid == kWgs84) return wgs84();
    const auto on_equator = [&](double lon) {
        return value_from_wkb(
            geography, pg::guarded([&] {
                return pg::to_server(
                    format_wkb({Shape::Type::kPoint, srid, {{Shape::Role::kPoint, {{lon, 0}}}}}));
            }));
    };
    const Oid distance = find_geography_distance(geography);
    const auto radius = [&](bool uses_spheroid) {
        return DatumGetFloat8(OidFunctionCall3(distance, on_equator(0), on_equator(45),
                                               BoolGetDatum(uses_spheroid))) /
               (kPi / 4);
    };
    return {srid, radius(true), radius(false)};
}

// The radii of curvature of a spheroid run from b^2 / a to a^2 / b, and its mean is (2a + b) / 3.
Radii Spheroid::radii(bool uses_spheroid) const {
    constexpr double kRounding = 1e-7;
    const double a = uses_spheroid ? equatorial_ : mean_;
    const double b = 3 * mean_ - 2 * a;
    return {std::min(b * b / a, a * a / b) * (1 - kRounding),
            std::max(b * b / a, a * a / b) * (1 + kRounding)};
}

}  // namespace sfc::postgis
