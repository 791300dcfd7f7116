#include "core/region/polygon.h"

#include <algorithm>
#include <string>
#include <utility>

#include "core/cell/decode.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "core/support/text.h"

namespace sfc {
namespace {

// Counts up to three. On the sphere, -180 and 180 are one longitude and a pole is one place.
std::size_t count_distinct(const Ring& ring, EdgeKind kind) {
    std::array<Vec3, 3> seen{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < ring.size() && count < seen.size(); ++i) {
        check_interrupt(i);
        const Vec3 p =
            kind == EdgeKind::kGreatCircle ? to_vector(ring[i]) : Vec3{ring[i].lon, ring[i].lat, 0};
        if (std::count(seen.begin(), seen.begin() + count, p) == 0) seen[count++] = p;
    }
    return count;
}

void check_on_map(const Ring& ring) {
    std::size_t step = 0;
    for (const LonLat& position : ring) {
        check_interrupt(step++);
        if (position.lon >= -180 && position.lon <= 180) continue;
        throw Error(Fault::kOutOfRange,
                    "longitude " + format_number(position.lon) + " is out of range",
                    "In a planar polygon, longitude must be between -180 and 180 degrees.");
    }
}

Outline make_outline(std::vector<Ring> rings, EdgeKind kind) {
    if (rings.empty()) throw Error(Fault::kInvalidValue, "polygon has no rings");
    std::size_t vertex_count = 0;
    for (const Ring& ring : rings) vertex_count += ring.size();
    check_vertex_count(vertex_count);

    std::vector<Chain> chains;
    chains.reserve(rings.size());
    for (Ring& ring : rings) {
        check_interrupt(chains.size());
        if (kind == EdgeKind::kStraightInLonLat) check_on_map(ring);
        if (const std::size_t distinct = count_distinct(ring, kind); distinct < 3) {
            throw Error(Fault::kInvalidValue,
                        "ring " + std::to_string(chains.size() + 1) +
                            " has fewer than three distinct vertices",
                        "It has " + std::to_string(distinct) + ".");
        }
        chains.push_back({std::move(ring), 0});
    }
    return {chains, kind};
}

}  // namespace

Polygon::Polygon(std::vector<Ring> rings, EdgeKind kind)
    : index_(make_outline(std::move(rings), kind), Arc::zero(),
             [this](Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor rigor) {
                 return judge(cell, vicinity, rigor);
             }) {}

Placement Polygon::judge(Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor rigor) {
    const Outline& outline = index_.outline();
    const Sides sides(triangle_of(cell));
    // A child's sharpest corner, grown by the exact margin, stays within this of its parent.
    const double grow = rigor == Rigor::kExact ? kTolerance : 8 * kTolerance;
    bool grazed = false;
    std::size_t step = 0;
    for (const Outline::EdgeId id : vicinity.edges) {
        check_interrupt(step++);
        const Edge edge = outline.edge(id);
        if (!edge.meets(sides, grow)) continue;
        if (edge.meets(sides, -inside_margin(rigor))) return Placement::kCrossing;
        grazed = true;
    }
    // No edge enters the cell, so its centre is clear of them and speaks for all of it.
    outline.find_windings(vicinity.landmark, center_of(cell), vicinity.edges, windings_);
    if (!windings_.entries().empty() && windings_.entries()[0].turns % 2 != 0)
        return Placement::kInside;
    return grazed ? Placement::kCrossing : Placement::kOutside;
}

}  // namespace sfc
