// From a position to the leaf that holds it. The result is part of the stored format.
#pragma once

#include "core/cell/cell.h"
#include "core/sphere/position.h"

namespace sfc {

// Throws if the position is not valid. On a border between domains the smallest key wins;
// elsewhere, a position within 1e-14 rad of a border may fall on either side.
Cell encode(LonLat position);

// The leaf in a direction, which must be finite and not zero.
Cell leaf_at(const Vec3& direction);

}  // namespace sfc
