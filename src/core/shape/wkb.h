// Well-known binary, with PostGIS's extension for the SRID.
#pragma once

#include <string>
#include <string_view>

#include "core/shape/shape.h"

namespace sfc {

// Takes either byte order, and drops Z and M. Throws on a wrong form or too many vertices.
Shape parse_wkb(std::string_view bytes);

// For a point, a line, a polygon or a multipolygon that is not empty and has no holes.
std::string format_wkb(const Shape& shape);

// As SQL spells it: "LINESTRING".
const char* type_name(Shape::Type type);

}  // namespace sfc
