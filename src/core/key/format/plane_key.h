// From a point or a box in the plane to its key.
#pragma once

#include "core/key/format/sections.h"
#include "core/plane/rect.h"

namespace sfc {

// Any numbers at all have a key, NaN too.
Key plane_key(Vec2 point);
Key plane_key(const Rect& bounds);

// In format 2. Outside the fine rings it is plane_key().
Key fine_plane_key(const Rect& bounds);

}  // namespace sfc
