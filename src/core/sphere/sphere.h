// Geometry of great-circle segments and triangles. All points are unit vectors, and all segments
// are shorter than a half turn. Distances are accurate to 3e-15 rad.
#pragma once

#include <algorithm>
#include <array>

#include "core/sphere/arc.h"

namespace sfc {

// The sides are great-circle arcs. In a cell, the curve enters at a and leaves at c.
struct Triangle {
    Vec3 a;
    Vec3 b;
    Vec3 c;
};

// In steradians.
double area(const Triangle& t);

// The least distance. `from` and `to` may be the same point.
Arc distance_to_segment(const Vec3& p, const Vec3& from, const Vec3& to);

// The least distance; zero inside.
Arc distance(const Vec3& p, const Triangle& t);

// The point of `t` nearest to `p`.
Vec3 nearest_point(const Vec3& p, const Triangle& t);

// The distance from `p` to the nearest side if it is inside, and otherwise zero.
Arc depth_inside(const Vec3& p, const Triangle& t);

// The great circles through the sides of a triangle, for testing many points against it.
class Sides {
  public:
    explicit Sides(const Triangle& t);

    // The sine of the distance from the circle through side 0, 1 or 2; positive on the inside.
    double height(int side, const Vec3& p) const { return dot(inward_[side], p); }
    double least_height(const Vec3& p) const {
        return std::min({height(0, p), height(1, p), height(2, p)});
    }

  private:
    std::array<Vec3, 3> inward_;
};

}  // namespace sfc
