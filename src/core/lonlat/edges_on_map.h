// Where small shapes with great-circle edges lie on a map that has longitude as x and latitude as
// y. This tells most of them apart with no trigonometry for a vertex.
#pragma once

#include <optional>

#include "core/plane/rect.h"
#include "core/shape/shape.h"

namespace sfc {

// Holds all that is within `radians` of the shape. None if that is wide, or is near a pole or the
// antimeridian. The shape must be regular.
std::optional<Rect> surroundings_on_map(const Shape& shape, double radians);

// False only if no point of the shape lies in `rect`. The shape must be regular, and on the map.
bool may_enter(const Shape& shape, const Rect& rect);

}  // namespace sfc
