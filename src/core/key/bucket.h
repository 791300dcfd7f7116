// The coarser cells that keys of either kind lie in, for maps.
#pragma once

#include <optional>

#include "core/search/prefix.h"
#include "core/shape/vec2.h"

namespace sfc {

// The coarsest cell round the point, or round the centre of the shape, whose sides are at most
// `size` long. It never decreases with the key. Throws unless `size` is finite and not negative.
Key bucket_of(Key key, double size);

// The middle of the cell that a key or a bucket names, as longitude and latitude on the globe. None
// if it names no place.
std::optional<Vec2> center_of_key(Key key);

}  // namespace sfc
