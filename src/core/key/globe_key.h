// Keys on the globe, and where the shapes with a key, or with a prefix, can be.
#pragma once

#include <optional>

#include "core/key/key_format.h"
#include "core/sphere/arc.h"
#include "core/sphere/space_box.h"

namespace sfc {

// These take any numbers at all. `bounds` holds the unit vector of every point of the shape.
Key globe_key(LonLat position);
Key globe_key(const SpaceBox& bounds);

// Holds the bounds of shapes, in three dimensions.
struct Ball {
    Vec3 center;  // a unit vector
    double radius;
};

// For a prefix of the globe that is not of points. None for the empty key.
std::optional<Ball> ball_of(Prefix prefix);

Prefix globe_bucket(Prefix leaf, double metres);

}  // namespace sfc
