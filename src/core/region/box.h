// The part of the sphere between two meridians and two parallels.
#pragma once

#include <array>

#include "core/cell/domain.h"
#include "core/region/region.h"

namespace sfc {

class Box final : public Region {
  public:
    // The box runs east from the first corner to the second, across the antimeridian if it must.
    // Longitudes wrap, and a box that is 360 degrees wide or more goes all the way round. Throws if
    // one is not finite, if a latitude is not valid, or if south is greater than north.
    Box(LonLat south_west, LonLat north_east);

    Verdict judge(Cell cell, Rigor rigor) const override;
    Cap bound() const override { return bound_; }

  private:
    // The longitudes between two meridians at most a half turn apart, as the inward normals of
    // its west plane, its east plane, and a third that cuts off the far side of a thin lune.
    using Lune = std::array<Vec3, 3>;

    // Any span of longitudes, as the union of up to two lunes.
    struct Longitudes {
        Longitudes() = default;
        Longitudes(double west, double east, double width);

        std::array<Lune, 2> lunes{};
        int count = 0;
    };

    Verdict relate_triangle(const Triangle& t, Rigor rigor) const;

    Longitudes within_;
    Longitudes beyond_;  // the other longitudes; none if the box goes all the way round
    Arc north_from_north_pole_;
    Arc north_from_south_pole_;
    Arc south_from_north_pole_;
    Arc south_from_south_pole_;
    double lowest_z_;   // far below -1 if the box reaches the pole, which is then no border
    double highest_z_;  // likewise
    Cap bound_;
};

}  // namespace sfc
