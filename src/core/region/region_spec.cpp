#include "core/region/region_spec.h"

#include <utility>

#include "core/region/box.h"

namespace sfc {

void validate(RegionSpec spec) {
    if (const auto* circle = std::get_if<CircleSpec>(&spec)) {
        check_position(circle->center);
        check_length("radius", circle->metres);
    } else if (const auto* box = std::get_if<BoxSpec>(&spec)) {
        const Box checked(box->south_west, box->north_east);
    } else {
        const Polygon checked(std::move(std::get<PolygonSpec>(spec)));
    }
}

}  // namespace sfc
