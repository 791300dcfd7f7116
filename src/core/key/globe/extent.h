// Where a search of keys on the globe should look for the shapes of a section that meet a cap.
#pragma once

#include "core/search/condition.h"
#include "core/sphere/arc.h"

namespace sfc {

Extent globe_extent(const Cap& cap, Prefix section);
Patch globe_patch(const Cap& cap, Prefix section);

}  // namespace sfc
