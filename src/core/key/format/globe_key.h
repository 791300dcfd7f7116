// From a position, or from a box round the unit sphere, to its key.
#pragma once

#include "core/key/format/sections.h"
#include "core/sphere/position.h"
#include "core/sphere/space_box.h"

namespace sfc {

// After its class, a shape's key has the cell of its centre at this level, and then its radius.
inline constexpr int kCenterLevel = 44;
inline constexpr int kRadiusBits = 8;

// The level at which a prefix has the root of that cell.
inline constexpr int kRootLevel = kGlobe.class_level + 4;
static_assert(kRootLevel + kCenterLevel + kRadiusBits == kLeafLevel);

// Largest radius in a size class. Class 0's is 4, which holds any box round the globe.
constexpr double largest_radius(int size_class) { return 4.0 / (1 << 2 * size_class); }

// Any numbers at all have a key, NaN too. `bounds` holds the unit vector of every point of the
// shape.
Key globe_key(LonLat position);
Key globe_key(const SpaceBox& bounds);

// In format 2. It is globe_key() for a box that does not lie close to one face.
Key fine_globe_key(const SpaceBox& bounds);

}  // namespace sfc
