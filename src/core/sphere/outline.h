// The edges of rings, lines and points, and which rings enclose a point.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/sphere/arc.h"
#include "core/sphere/edge.h"

namespace sfc {

inline constexpr std::size_t kMaxVertices = 5'000'000;

// Throws if `count` is above kMaxVertices.
void check_vertex_count(std::size_t count);

// One ring or line of an outline; a line of one position is a point.
struct Chain {
    static constexpr std::int32_t kOpen = -1;

    std::vector<LonLat> positions;
    // kOpen for a line. Rings with the same tag are counted together. From one ring of an outline
    // to the next, the tag must not decrease.
    std::int32_t tag;
};

// How often the rings of each tag wind counter-clockwise round a point. A ring's inside is its
// smaller side or, if its edges are straight in lon/lat, its inside on the map. For a ring that
// does not fit in a hemisphere, only whether the number is odd has a meaning.
class Windings {
  public:
    struct Entry {
        std::int32_t tag;
        std::int32_t turns;
    };

    void clear() { entries_.clear(); }

    // `tag` must not be less than any that was added before.
    void add(std::int32_t tag, int turns);

    // The windings that are not zero, in order of tag.
    const std::vector<Entry>& entries() const { return entries_; }

  private:
    std::vector<Entry> entries_;
};

// A point that is clear of every edge.
struct Landmark {
    Vec3 point;
    Windings windings;
};

class Outline {
  public:
    using EdgeId = std::uint32_t;
    using EdgeList = std::vector<EdgeId>;

    // Throws on a position that is not valid, an edge between antipodes, a ring that cuts the
    // sphere in equal halves, or too many vertices, with long edges counting as several. Takes
    // time in proportion to that number.
    Outline(const std::vector<Chain>& chains, EdgeKind kind);

    Edge edge(EdgeId id) const { return {vertices_[id], vertices_[id + 1], kind_}; }
    const EdgeList& edges() const { return edges_; }
    std::int32_t tag(EdgeId id) const { return tags_[id]; }

    // Edges between the same two points have equal Ends, whichever way they run.
    using Ends = std::pair<std::array<double, 3>, std::array<double, 3>>;
    Ends ends(EdgeId id) const;

    // Holds every edge and everything that a ring encloses.
    const Cap& bound() const { return bound_; }
    const Landmark& origin() const { return origin_; }

    // A point in `t` that is clear of the edges in `near`, which must be all that meet `t`.
    Vec3 clear_point_in(const Triangle& t, const EdgeList& near) const;

    // Sets `windings` to those round `to`, which must be clear of every edge. `near` must
    // have, in order, every edge that meets the segment from the landmark to `to`.
    void find_windings(const Landmark& from, const Vec3& to, const EdgeList& near,
                       Windings& windings) const;

  private:
    void add_chain(const Chain& chain);
    void extend_to(const Vertex& to, std::int32_t tag);
    Cap edge_bound() const;
    int turns_round_origin(EdgeId first, EdgeId end) const;

    EdgeKind kind_;
    std::vector<Vertex> vertices_;
    std::vector<std::int32_t> tags_;  // of the edge that starts at each vertex
    EdgeList edges_;                  // edge i runs from vertex i to vertex i + 1
    Cap bound_;
    Landmark origin_;
};

}  // namespace sfc
