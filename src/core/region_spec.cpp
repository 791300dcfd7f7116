#include "core/region_spec.h"

#include "core/box.h"

namespace sfc {

void validate(const RegionSpec& spec) {
    if (const auto* circle = std::get_if<CircleSpec>(&spec)) {
        check_position(circle->center);
        check_length("radius", circle->metres);
    } else if (const auto* box = std::get_if<BoxSpec>(&spec)) {
        const Box checked(box->south_west, box->north_east);
    } else {
        const auto& polygon = std::get<PolygonSpec>(spec);
        const Polygon checked(polygon.rings, polygon.edges);
    }
}

}  // namespace sfc
