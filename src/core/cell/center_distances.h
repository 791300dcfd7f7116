// The distances to the centres of many cells at once. Searches spend most of their time here.
#pragma once

#include <cstddef>

#include "core/cell/cell.h"
#include "core/search/condition.h"
#include "core/sphere/arc.h"

namespace sfc {

// Sets distances[i] to the distance from the unit vector `from` to the centre of keys[i], within
// 1e-15 rad. There must be 1 to kKeyBatch keys, and room for kKeyBatch distances.
void center_distances(const Vec3& from, const Key* keys, std::size_t count, Arc* distances);

}  // namespace sfc
