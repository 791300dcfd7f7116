// A region as the user gave it: what sfc_region stores, prints and sends.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/region/polygon.h"
#include "core/sphere/position.h"

namespace sfc {

struct CircleSpec {
    LonLat center;
    double metres;
};

struct BoxSpec {
    LonLat south_west;
    LonLat north_east;
};

using RegionSpec = std::variant<CircleSpec, BoxSpec, PolygonSpec>;

// Throws whatever making the Region would. Move a large polygon in, to spare the copy.
void validate(RegionSpec spec);

// The text and binary forms, which docs/sql-reference.md defines. Both keep every bit of every
// number. The parsers throw on a wrong form, and leave the values to validate().
std::string format_region(const RegionSpec& spec);
RegionSpec parse_region(std::string_view text);
std::string serialize_region(const RegionSpec& spec);
RegionSpec deserialize_region(std::string_view bytes);

}  // namespace sfc
