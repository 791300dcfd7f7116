// Where in the plane the rows with a key, or with a prefix, can be.
#pragma once

#include <optional>

#include "core/key/format/plane_key.h"
#include "core/plane/region.h"

namespace sfc {

// The square that holds the point.
Rect point_square(Key key);

// Gives each of 1 to kKeyBatch ascending keys a rectangle that holds its rows, and says what those
// are. None, and it does nothing, unless they are all points or all of one size class.
std::optional<Rows> bound_rows(const Key* keys, std::size_t count, Rect* bounds);

// How far within those bounds the sides of a shape's box may lie.
Vec2 slack_of_shape(Key key);

struct Zone {
    Rect bounds = kWholePlane;  // holds every row; empty if there can be none
    Rows rows = Rows::kBoxes;

    // No row comes nearer to (0, 0) than this, in both x and y at once.
    double hole = 0;

    // Holds (x + y, x - y) of every point. A triangle fills only half of its bounds.
    Rect diagonals = kWholePlane;

    Lengths lengths = {};

    bool may_meet(const Rect& rect) const;

    // No row in the zone is nearer to `rect`.
    double gap(const Rect& rect) const;
};

// The prefix must be of the plane. The zone of the empty key is empty.
Zone zone_of(Prefix prefix);

// About the leaf of the prefix whose point, or whose shape's centre, is nearest to `p`.
Key plane_leaf_towards(Prefix prefix, Vec2 p);

// No row of the prefix's section, outside the prefix, is nearer to `rect`.
double plane_gap_outside(Prefix prefix, const Rect& rect);

// The level, which need not be whole, of a prefix with that area round the point with this key.
double plane_level(Key key, double area);

// The middle of the prefix's triangle, or of its rings. None unless it lies within one section.
std::optional<Vec2> plane_center(Prefix prefix);

Prefix plane_bucket(Prefix leaf, double size);

}  // namespace sfc
