// The boxes that PostGIS's operators compare, and those that hold a shape.
#pragma once

#include <optional>

#include "core/shape/shape.h"
#include "core/sphere/space_box.h"
#include "postgis/format/stored_format.h"

namespace sfc::postgis {

// Rounded out to floats, and cut off at the largest, as PostGIS keeps a box.
Rect float_box(const Rect& rect);

// Holds whatever has a float_box() that meets `box`.
Rect one_float_wider(const Rect& box);

// Each is none if a coordinate is not finite, or if the shape's parts are not all there.
std::optional<Rect> stored_rect(const StoredHeader& header);
std::optional<Rect> bounding_rect(const Shape& shape);

// The same for geography. The second holds the box that PostGIS would make for points and lines,
// and is none for a polygon.
std::optional<SpaceBox> stored_space_box(const StoredHeader& header);
std::optional<SpaceBox> bounding_space_box(const Shape& shape);

// The same as bounding_space_box(), but far closer to a long or a straight line.
std::optional<SpaceBox> space_box_of_arcs(const Shape& shape);

// More than rounding a unit vector's coordinate to a float can move it.
inline constexpr double kUnitFloatError = 1.3e-7;

}  // namespace sfc::postgis
