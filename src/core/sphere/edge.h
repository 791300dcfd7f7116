// One edge of an outline, and the three tests that outlines make on edges.
#pragma once

#include <cstdint>

#include "core/sphere/position.h"
#include "core/sphere/sphere.h"

namespace sfc {

// How consecutive vertices are joined.
enum class EdgeKind : std::uint8_t {
    kGreatCircle,
    kStraightInLonLat,  // as on a plate carree map, without wrapping at the antimeridian
};

struct Vertex {
    Vec3 point;
    LonLat position;  // used only by edges that are straight in lon/lat
};

// A view of two vertices, which may coincide. The tests work on the great-circle segment between
// them. An edge that bulges away from that segment is halved until the difference cannot matter.
class Edge {
  public:
    Edge(const Vertex& from, const Vertex& to, EdgeKind kind) : from_(from), to_(to), kind_(kind) {}

    // The tests need edges that are not long.
    bool is_long() const;
    Vertex middle() const;

    // The edge is never farther than this from the segment between its ends, in radians.
    double bulge() const;

    // Whether the edge meets the triangle whose sides are moved outwards by `grow` radians, or
    // inwards if that is negative. It may also say yes if it misses by under `laxity` radians.
    bool meets(const Sides& sides, double grow, double laxity = 0) const;

    // Whether the edge comes within `limit` of `p`, with the same laxity.
    bool comes_within(const Vec3& p, Arc limit, double laxity = 0) const;

    // How often the segment from `p` to `q` crosses to the edge's left, less how often to its
    // right. Both must be over 1e-14 rad from the edge. A vertex on the segment counts as lying to
    // one side, the same for both of its edges, so that the sum over a ring is right.
    int crossings(const Vec3& p, const Vec3& q, const Vec3& normal_of_pq) const;

  private:
    const Vertex& from_;
    const Vertex& to_;
    EdgeKind kind_;
};

}  // namespace sfc
