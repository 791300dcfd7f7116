// The size of the globe that PostGIS measures on, which depends on the SRID.
#pragma once

#include <cstdint>

#include "pg/server/server.h"

namespace sfc::postgis {

// A path is from `least` to `most` metres long for each radian of it on the unit sphere.
struct Radii {
    double least;
    double most;
};

class Spheroid {
  public:
    // Asks PostGIS, so call it outside guarded(). `geography` is the type.
    static Spheroid of(std::int32_t srid, Oid geography);

    static Spheroid wgs84();

    std::int32_t srid() const { return srid_; }

    // On the spheroid itself, or else on the sphere of its mean radius.
    Radii radii(bool uses_spheroid) const;

  private:
    Spheroid(std::int32_t srid, double equatorial, double mean)
        : srid_(srid), equatorial_(equatorial), mean_(mean) {}

    std::int32_t srid_;
    double equatorial_;
    double mean_;
};

}  // namespace sfc::postgis
