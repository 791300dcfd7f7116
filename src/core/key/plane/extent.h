// Where a search of planar keys should look for what meets a rectangle.
#pragma once

#include "core/plane/rect.h"
#include "core/search/condition.h"

namespace sfc {

// For points.
Extent plane_extent(const Rect& rect);

// For the shapes of a section.
Extent plane_extent(const Rect& rect, Prefix section);
Patch plane_patch(const Rect& rect, Prefix section);

}  // namespace sfc
