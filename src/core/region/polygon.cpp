#include "core/region/polygon.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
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

bool is_off_map(LonLat position) { return !(std::abs(position.lon) <= 180); }

// What to give in place of a planar ring that leaves the map.
std::string hint_for_off_map(const Ring& ring) {
    double west = ring[0].lon;
    double east = west;
    for (const LonLat& position : ring) {
        if (!std::isfinite(position.lon)) return "";
        if (std::abs(position.lat) > 90) return "Give longitude, then latitude, both in degrees.";
        west = std::min(west, position.lon);
        east = std::max(east, position.lon);
    }
    if (const double shift = 360 * std::floor((west + 180) / 360); east - shift <= 180) {
        return "The ring lies on another copy of the world. " +
               (shift > 0 ? "Subtract " + format_number(shift) + " from"
                          : "Add " + format_number(-shift) + " to") +
               " its longitudes.";
    }
    const std::string cut =
        "Cut the polygon at the antimeridian, and move each piece into range by a multiple of "
        "360. ";
    // A great-circle edge takes the short way round.
    return cut + (east - west < 180
                      ? "Or give it as a POLYGON, with great-circle edges, and wrap each longitude "
                        "with lon - 360 * round(lon / 360.0)."
                      : "For a rectangle, write BOX(west south,east north), which wraps.");
}

void check_on_map(const Ring& ring) {
    std::size_t step = 0;
    for (const LonLat& position : ring) {
        check_interrupt(step++);
        if (!is_off_map(position)) continue;
        throw Error(Fault::kOutOfRange,
                    "longitude " + format_number(position.lon) + " is out of range",
                    "In a planar polygon, longitude must be between -180 and 180 degrees.",
                    hint_for_off_map(ring));
    }
}

// What to give in place of a ring whose vertices are distinct only on the map.
std::string hint_for_too_few(const Ring& ring) {
    if (count_distinct(ring, EdgeKind::kStraightInLonLat) < 3) return "";
    std::string box =
        "On the sphere, longitudes 360 apart are one meridian, and a pole is one point. "
        "For a rectangle, write BOX(west south,east north).";
    if (std::any_of(ring.begin(), ring.end(), is_off_map)) return box;
    return box + " For edges that are straight on the map, write PLANAR POLYGON((lon lat,...)).";
}

// Each ring is tagged with the number of its part.
Outline make_outline(PolygonSpec&& spec) {
    auto& [rings, kind, part_ends] = spec;
    if (rings.empty()) throw Error(Fault::kInvalidValue, "polygon has no rings");
    std::size_t vertex_count = 0;
    for (const Ring& ring : rings) vertex_count += ring.size();
    check_vertex_count(vertex_count);

    std::vector<Chain> chains;
    chains.reserve(rings.size());
    std::size_t part = 0;
    for (Ring& ring : rings) {
        check_interrupt(chains.size());
        if (part < part_ends.size() && part_ends[part] == chains.size()) ++part;
        if (kind == EdgeKind::kStraightInLonLat) check_on_map(ring);
        if (const std::size_t distinct = count_distinct(ring, kind); distinct < 3) {
            throw Error(Fault::kInvalidValue,
                        "ring " + std::to_string(chains.size() + 1) +
                            " has fewer than three distinct vertices",
                        "It has " + std::to_string(distinct) + ".", hint_for_too_few(ring));
        }
        chains.push_back({std::move(ring), static_cast<std::int32_t>(part)});
    }
    return {chains, kind};
}

// A child's sharpest corner, grown by the exact margin, stays within the cautious one of its
// parent.
constexpr double graze_margin(Rigor rigor) {
    return rigor == Rigor::kExact ? kTolerance : 8 * kTolerance;
}

bool is_odd(Windings::Entry part) { return part.turns % 2 != 0; }

// Whether the edges of the vicinity and the rings round it are all of one part.
bool has_one_part(const Outline& outline, const OutlineIndex::Vicinity& vicinity) {
    const std::int32_t tag = outline.tag(vicinity.edges.front());
    const std::vector<Windings::Entry>& round = vicinity.landmark.windings.entries();
    return outline.tag(vicinity.edges.back()) == tag &&
           (round.empty() || (round.size() == 1 && round[0].tag == tag));
}

}  // namespace

Polygon::Polygon(PolygonSpec spec)
    : index_(make_outline(std::move(spec)), Arc::zero(),
             [this](Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor rigor) {
                 return judge(cell, vicinity, rigor);
             }) {}

Verdict Polygon::judge(Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor rigor) {
    const Outline& outline = index_.outline();
    const Sides sides(triangle_of(cell));
    bool grazed = false;
    std::size_t step = 0;
    for (const Outline::EdgeId id : vicinity.edges) {
        check_interrupt(step++);
        const Edge edge = outline.edge(id);
        if (!edge.meets(sides, graze_margin(rigor))) continue;
        if (edge.meets(sides, -inside_margin(rigor))) {
            return !has_one_part(outline, vicinity) &&
                           is_covered(triangle_of(cell), vicinity, rigor)
                       ? Verdict::kYes
                       : Verdict::kMaybe;
        }
        grazed = true;
    }
    // No edge enters the cell, so its centre is clear of them and speaks for all of it.
    outline.find_windings(vicinity.landmark, center_of(cell), vicinity.edges, windings_);
    if (std::any_of(windings_.entries().begin(), windings_.entries().end(), is_odd))
        return Verdict::kYes;
    return grazed ? Verdict::kMaybe : Verdict::kNo;
}

// Whether the parts together hold a cell that edges enter. They do if one holds it whose own edges
// stay out. And if every edge that enters is that of two parts, then to cross it never changes
// whether an odd number of the parts with such edges hold a point.
bool Polygon::is_covered(const Triangle& t, const OutlineIndex::Vicinity& vicinity, Rigor rigor) {
    const Outline& outline = index_.outline();
    const Sides sides(t);
    struct Copies {
        std::vector<std::int32_t> tags;
        bool enters = false;
    };
    std::map<Outline::Ends, Copies> edges;
    std::size_t step = 0;
    for (const Outline::EdgeId id : vicinity.edges) {
        check_interrupt(step++);
        const Edge edge = outline.edge(id);
        if (!edge.meets(sides, graze_margin(rigor))) continue;
        Copies& copies = edges[outline.ends(id)];
        copies.tags.push_back(outline.tag(id));
        copies.enters |= edge.meets(sides, -inside_margin(rigor));
    }
    std::set<std::int32_t> entering;
    bool are_all_shared = true;
    for (const auto& [ends, copies] : edges) {
        check_interrupt(step++);
        if (!copies.enters) continue;
        entering.insert(copies.tags.begin(), copies.tags.end());
        are_all_shared &= copies.tags.size() == 2 && copies.tags[0] != copies.tags[1];
    }

    outline.find_windings(vicinity.landmark, outline.clear_point_in(t, vicinity.edges),
                          vicinity.edges, windings_);
    bool is_in_odd_number = false;
    for (const Windings::Entry part : windings_.entries()) {
        if (is_odd(part) && entering.count(part.tag) == 0) return true;
        is_in_odd_number ^= is_odd(part);
    }
    return are_all_shared && is_in_odd_number;
}

}  // namespace sfc
