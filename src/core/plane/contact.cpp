#include "core/plane/contact.h"

#include <cstdlib>

#include "core/plane/edges.h"

namespace sfc {
namespace {

struct Edge {
    Vec2 from;
    Vec2 to;

    Rect bounds() const { return Rect::at(from).joined(Rect::at(to)); }

    // 1 or -1 if the ends of `other` are on opposite sides or on one side of this one's line, by
    // more than `margin`; otherwise 0.
    int parts_ends_of(const Edge& other, double margin) const {
        const double doubt = margin * (std::abs(to.x - from.x) + std::abs(to.y - from.y));
        const double first = left_of(other.from, from, to);
        const double second = left_of(other.to, from, to);
        if (!(std::abs(first) > doubt && std::abs(second) > doubt)) return 0;
        return (first > 0) != (second > 0) ? 1 : -1;
    }
};

// A point is an edge of no length.
std::size_t edge_count(const SimpleShape& shape) { return std::max(shape.count - 1, 1); }
Edge edge_of(const SimpleShape& shape, std::size_t i) {
    return {shape[i], shape[std::min<std::size_t>(i + 1, shape.count - 1)]};
}

Contact contact_of_edges(const Edge& a, const Edge& b, double distance, double margin) {
    const int parts_b = a.parts_ends_of(b, margin);
    const int parts_a = b.parts_ends_of(a, margin);
    if (parts_a > 0 && parts_b > 0) return Contact::kWithinReach;
    const bool is_one_side = parts_a < 0 || parts_b < 0;
    if (is_one_side && distance == 0) return Contact::kApart;
    const double gap = std::sqrt(std::min({squared_distance_to_edge(a.from, b.from, b.to),
                                           squared_distance_to_edge(a.to, b.from, b.to),
                                           squared_distance_to_edge(b.from, a.from, a.to),
                                           squared_distance_to_edge(b.to, a.from, a.to)}));
    if (gap < distance - margin) return Contact::kWithinReach;
    const bool may_cross =
        !is_one_side && a.from != a.to && b.from != b.to && a.bounds().meets(b.bounds());
    return gap > distance + margin && !may_cross ? Contact::kApart : Contact::kDoubtful;
}

// Of shapes whose edges are apart.
int windings(const SimpleShape& ring, Vec2 p) {
    int turns = 0;
    for (std::size_t i = 1; ring.is_polygon && i < ring.count; ++i)
        turns += crossing(p, ring[i - 1], ring[i]);
    return std::abs(turns);
}

// The usual case, in one pass.
Contact contact_of_point(Vec2 p, const SimpleShape& ring, double margin, Contact inside) {
    int turns = 0;
    Vec2 from = ring[0];
    for (std::size_t i = 1; i < ring.count; ++i) {
        const Vec2 to = ring[i];
        if (std::min(from.y, to.y) <= p.y + margin && std::max(from.y, to.y) >= p.y - margin) {
            const double doubt = margin * (std::abs(to.x - from.x) + std::abs(to.y - from.y));
            if (std::abs(left_of(p, from, to)) <= doubt &&
                squared_distance_to_edge(p, from, to) <= 4 * margin * margin) {
                return Contact::kDoubtful;
            }
            turns += crossing(p, from, to);
        }
        from = to;
    }
    if (turns == 0) return Contact::kApart;
    return std::abs(turns) == 1 ? inside : Contact::kDoubtful;
}

}  // namespace

Contact contact_of(const SimpleShape& first, const SimpleShape& second, double distance,
                   double margin) {
    if (distance == 0 && first.count == 1 && second.is_polygon)
        return contact_of_point(first[0], second, margin, Contact::kFirstInside);
    if (distance == 0 && second.count == 1 && first.is_polygon)
        return contact_of_point(second[0], first, margin, Contact::kSecondInside);

    bool is_doubtful = false;
    for (std::size_t i = 0; i < edge_count(first); ++i) {
        const Edge a = edge_of(first, i);
        const Rect near = a.bounds().grown(distance + margin);
        for (std::size_t j = 0; j < edge_count(second); ++j) {
            const Edge b = edge_of(second, j);
            if (!near.meets(b.bounds())) continue;
            const Contact contact = contact_of_edges(a, b, distance, margin);
            if (contact == Contact::kWithinReach) return contact;
            is_doubtful |= contact == Contact::kDoubtful;
        }
    }
    if (is_doubtful) return Contact::kDoubtful;
    const int round_first = windings(second, first[0]);
    const int round_second = windings(first, second[0]);
    if (round_first + round_second > 1) return Contact::kDoubtful;
    if (round_first == 1) return Contact::kFirstInside;
    return round_second == 1 ? Contact::kSecondInside : Contact::kApart;
}

}  // namespace sfc
