#include "core/sphere/position.h"

#include <cmath>

#include "core/sphere/format/trig.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {

void reject_position(LonLat position) {
    if (!is_valid({0, position.lat})) {
        const bool looks_swapped = is_valid({position.lat, position.lon});
        throw Error(Fault::kOutOfRange,
                    "latitude " + format_number(position.lat) + " is out of range",
                    "Latitude must be between -90 and 90 degrees.",
                    looks_swapped ? "Longitude comes first, then latitude." : "");
    }
    throw Error(Fault::kOutOfRange, "longitude " + format_number(position.lon) + " is out of range",
                "Longitude must be between -180 and 360 degrees.",
                std::isfinite(position.lon) ? "Wrap it with lon - 360 * round(lon / 360.0)." : "");
}

void check_length(const char* name, double metres) {
    if (metres >= 0 && std::isfinite(metres)) return;
    throw Error(Fault::kOutOfRange, name + (" " + format_number(metres)) + " is out of range",
                "It must be a finite number of metres, zero or more.");
}

Vec3 to_vector(LonLat position) {
    check_position(position);
    return unit_vector(position);
}

LonLat to_lon_lat(const Vec3& v) {
    constexpr double kDegreesPerRadian = 180 / kPi;
    // Adding zero turns -0 into 0, which keeps -180 and "-0" out of the result.
    const double lon = std::atan2(v.y + 0.0, v.x + 0.0);
    const double lat = std::atan(v.z / std::sqrt(v.x * v.x + v.y * v.y)) + 0.0;
    return {lon * kDegreesPerRadian, lat * kDegreesPerRadian};
}

}  // namespace sfc
