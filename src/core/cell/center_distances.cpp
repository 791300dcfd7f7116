#include "core/cell/center_distances.h"

#include "core/cell/leaf_lanes.h"
#include "core/support/dispatch.h"

namespace sfc {
namespace {

SFC_WIDEST_VECTORS void measure_leaves(const Vec3& from, const Key* __restrict keys,
                                       Arc* __restrict distances) {
    const LeafLanes leaves(keys);
    const Vec3 origin = from;
    for (std::size_t i = 0; i < kLeafLanes; ++i)
        distances[i] = Arc::between(normalized(leaves.toward_center(i)), origin);
}

}  // namespace

void center_distances(const Vec3& from, const Key* keys, std::size_t count, Arc* distances) {
    const auto measure = [&](const Key* lanes, std::size_t first) {
        measure_leaves(from, lanes, distances + first);
    };
    if (in_leaf_lanes(keys, count, measure)) return;
    for (std::size_t i = 0; i < count; ++i)
        distances[i] = Arc::between(center_of(Cell(keys[i])), from);
}

}  // namespace sfc
