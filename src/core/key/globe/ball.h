// Where on the globe the shapes with a key, or with a prefix, can be.
#pragma once

#include <optional>

#include "core/key/format/globe_key.h"
#include "core/sphere/arc.h"
#include "core/sphere/space_box.h"

namespace sfc {

// Holds the bounds of shapes, in three dimensions.
struct Ball {
    Vec3 center;  // a unit vector
    double radius;
};

// For a prefix of the globe that is not of points. None for the empty key.
std::optional<Ball> ball_of(Prefix prefix);

// The straight line from the unit vector `p` to any shape of the prefix is at least this long.
double globe_gap(Prefix prefix, const Vec3& p);

// The globe_gap() of 1 to kKeyBatch keys of shapes. There is room for kKeyBatch gaps.
void globe_gaps(const Key* keys, std::size_t count, const Vec3& p, double* gaps);

// The shapes of a prefix have their centres in `cell`, and balls of less than `radius`.
struct Centers {
    std::optional<Cell> cell;  // none if they may be in several roots
    double radius;
};

// None unless the prefix lies within one size class, and some key can have it.
std::optional<Centers> centers_of(Prefix prefix);

// The prefix of the shapes whose centres are in `cell`, in the size class that `relative` is in.
Prefix with_centers_in(Cell cell, Prefix relative);

Prefix globe_bucket(Prefix leaf, double metres);

}  // namespace sfc
