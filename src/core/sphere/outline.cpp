#include "core/sphere/outline.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "core/support/text.h"

namespace sfc {
namespace {

constexpr double kCorner = kSqrt3 / 3;
constexpr Triangle kAnyLargeTriangle = {
    {kCorner, -kCorner, -kCorner}, {kCorner, -kCorner, kCorner}, {kCorner, kCorner, kCorner}};

// Landmarks keep this far from edges. It is above what Edge::crossings() needs, and a hundred
// thousandth of the smallest cell.
constexpr Arc kClearance = Arc::tiny(2e-14);

// Ends nearer to antipodal than this leave the course of the edge to rounding. In radians.
constexpr double kNearlyAntipodal = 1e-9;

// A cap smaller than this, 89 degrees, is convex and leaves its equator well clear.
constexpr Arc kSmallCap = Arc::from_half_tangent(0.9826);

std::string format_position(LonLat p) {
    return "(" + format_number(p.lon) + " " + format_number(p.lat) + ")";
}

// How many vertices the long edges of a chain count as, on top of its own. Cutting those edges
// into parts that are not long adds up to about twice as many.
std::size_t count_for_long_edges(const Chain& chain, EdgeKind kind, std::size_t& step) {
    if (chain.positions.empty()) return 0;
    std::size_t count = 0;
    LonLat from = chain.tag == Chain::kOpen ? chain.positions.front() : chain.positions.back();
    check_position(from);
    for (const LonLat to : chain.positions) {
        check_interrupt(step++);
        check_position(to);
        double dlon = std::abs(to.lon - from.lon);
        if (kind == EdgeKind::kGreatCircle) dlon = std::min(dlon, std::abs(360 - dlon));
        count += static_cast<std::size_t>(std::max(dlon, std::abs(to.lat - from.lat)) / 30);
        from = to;
    }
    return count;
}

}  // namespace

void check_vertex_count(std::size_t count) {
    if (count <= kMaxVertices) return;
    throw Error(Fault::kTooLarge, "shape with " + std::to_string(count) + " vertices is too large",
                "The limit is " + std::to_string(kMaxVertices) +
                    " vertices. An edge counts as one more for every 30 degrees that it spans.");
}

void Windings::add(std::int32_t tag, int turns) {
    if (turns == 0) return;
    if (entries_.empty() || entries_.back().tag != tag) {
        entries_.push_back({tag, turns});
    } else if ((entries_.back().turns += turns) == 0) {
        entries_.pop_back();
    }
}

Outline::Outline(const std::vector<Chain>& chains, EdgeKind kind) : kind_(kind) {
    std::size_t count = 0;
    std::size_t added = 0;
    std::size_t step = 0;
    for (const Chain& chain : chains) {
        count += chain.positions.size();
        added += count_for_long_edges(chain, kind, step);
    }
    check_vertex_count(count + added);
    // Growing these would copy them with no chance to cancel.
    const std::size_t capacity = count + 2 * added + chains.size();
    vertices_.reserve(capacity);
    tags_.reserve(capacity);
    edges_.reserve(capacity);
    std::vector<EdgeId> starts;
    for (const Chain& chain : chains) {
        starts.push_back(static_cast<EdgeId>(vertices_.size()));
        add_chain(chain);
    }
    starts.push_back(static_cast<EdgeId>(vertices_.size()));

    bound_ = edge_bound();
    const bool is_small = bound_.radius < kSmallCap;
    if (is_small) {
        const Vec3 axis = std::abs(bound_.center.z) < 0.5 ? Vec3{0, 0, 1} : Vec3{1, 0, 0};
        origin_.point = normalized(cross(bound_.center, axis));
    } else {
        origin_.point = clear_point_in(kAnyLargeTriangle, edges_);
    }
    if (!is_small || kind == EdgeKind::kStraightInLonLat) {
        for (std::size_t i = 0; i < chains.size(); ++i) {
            const bool is_ring = chains[i].tag != Chain::kOpen && !chains[i].positions.empty();
            if (is_ring)
                origin_.windings.add(chains[i].tag,
                                     turns_round_origin(starts[i], starts[i + 1] - 1));
        }
    }
    if (!is_small || !origin_.windings.entries().empty()) bound_ = kWholeSphere;
}

void Outline::add_chain(const Chain& chain) {
    const std::vector<LonLat>& positions = chain.positions;
    if (positions.empty()) return;
    vertices_.push_back({to_vector(positions[0]), positions[0]});
    tags_.push_back(chain.tag);
    // A ring returns to its start, and so does a point, to have an edge.
    const bool returns = chain.tag != Chain::kOpen || positions.size() == 1;
    for (std::size_t i = 1; i < positions.size() + (returns ? 1 : 0); ++i) {
        const LonLat position = positions[i == positions.size() ? 0 : i];
        const Vertex next = {to_vector(position), position};
        if (kind_ == EdgeKind::kGreatCircle && squared_length(next.point + vertices_.back().point) <
                                                   kNearlyAntipodal * kNearlyAntipodal) {
            throw Error(Fault::kInvalidValue,
                        "consecutive vertices " + format_position(positions[i - 1]) + " and " +
                            format_position(position) + " are antipodal",
                        "No single great circle joins them.", "Add a vertex between them.");
        }
        extend_to(next, chain.tag);
    }
}

void Outline::extend_to(const Vertex& to, std::int32_t tag) {
    while (Edge(vertices_.back(), to, kind_).is_long()) {
        extend_to(Edge(vertices_.back(), to, kind_).middle(), tag);
    }
    check_interrupt(edges_.size());
    edges_.push_back(static_cast<EdgeId>(vertices_.size() - 1));
    vertices_.push_back(to);
    tags_.push_back(tag);
}

Cap Outline::edge_bound() const {
    Vec3 low = {1, 1, 1};
    Vec3 high = {-1, -1, -1};
    std::size_t step = 0;
    for (const Vertex& vertex : vertices_) {
        check_interrupt(step++);
        const Vec3& p = vertex.point;
        low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
        high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
    }
    if (squared_length(low + high) < 1e-6) return kWholeSphere;
    const Vec3 center = normalized(low + high);
    Arc radius = Arc::zero();
    double bulge = 0;
    for (const EdgeId id : edges_) {
        check_interrupt(step++);
        radius = std::max({radius, Arc::between(center, vertices_[id].point),
                           Arc::between(center, vertices_[id + 1].point)});
        bulge = std::max(bulge, edge(id).bulge());
    }
    return {center, radius + Arc::from_radians(bulge)};
}

int Outline::turns_round_origin(EdgeId first, EdgeId end) const {
    const Vec3& origin = origin_.point;
    if (kind_ == EdgeKind::kStraightInLonLat) {
        const LonLat p = to_lon_lat(origin);
        int turns = 0;
        for (EdgeId id = first; id < end; ++id) {
            check_interrupt(id);
            const LonLat a = vertices_[id].position;
            const LonLat b = vertices_[id + 1].position;
            if ((a.lat > p.lat) == (b.lat > p.lat)) continue;
            if (p.lon < a.lon + (b.lon - a.lon) * ((p.lat - a.lat) / (b.lat - a.lat))) {
                turns += b.lat > a.lat ? 1 : -1;
            }
        }
        return turns;
    }
    // Triangles fanned out from the origin's antipode add up to the side without the origin.
    double area = 0;
    for (EdgeId id = first; id < end; ++id) {
        check_interrupt(id);
        const Vec3 a = vertices_[id].point - origin;
        const Vec3 b = vertices_[id + 1].point - origin;
        area += 2 * std::atan2(dot(origin, cross(a, b)), dot(a, b));
    }
    const double spheres = std::abs(area) / (4 * kPi);
    if (std::abs(spheres - 0.5) < 1e-11) {
        throw Error(Fault::kInvalidValue,
                    "ring starting at " + format_position(vertices_[first].position) +
                        " encloses exactly a hemisphere",
                    "A ring encloses its smaller side, and this one has none.",
                    "Use sfc_box or sfc_circle for a hemisphere.");
    }
    return static_cast<int>(std::lround(spheres));
}

Outline::Ends Outline::ends(EdgeId id) const {
    const auto numbers = [this](const Vertex& v) -> std::array<double, 3> {
        if (kind_ == EdgeKind::kGreatCircle) return {v.point.x, v.point.y, v.point.z};
        return {v.position.lon == 180 ? -180 : v.position.lon, v.position.lat, 0};
    };
    const std::array<double, 3> from = numbers(vertices_[id]);
    const std::array<double, 3> to = numbers(vertices_[id + 1]);
    return {std::min(from, to), std::max(from, to)};
}

Vec3 Outline::clear_point_in(const Triangle& t, const EdgeList& near) const {
    // Irrational weights make it all but certain that the first try is clear.
    for (int attempt = 1;; ++attempt) {
        const double on_b = 0.5 + std::fmod(attempt * kSqrt2, 1.0);
        const double on_c = 0.5 + std::fmod(attempt * kSqrt3, 1.0);
        const Vec3 p = normalized(t.a + t.b * on_b + t.c * on_c);
        std::size_t step = 0;
        const bool is_clear = std::none_of(near.begin(), near.end(), [&](EdgeId id) {
            check_interrupt(step++);
            return edge(id).comes_within(p, kClearance);
        });
        if (is_clear) return p;
        check_interrupt();
    }
}

void Outline::find_windings(const Landmark& from, const Vec3& to, const EdgeList& near,
                            Windings& windings) const {
    // The landmark's entries and the edges both come in order of tag, so one pass merges them.
    windings.clear();
    auto known = from.windings.entries().begin();
    const auto add_known_through = [&](std::int32_t tag) {
        for (; known != from.windings.entries().end() && known->tag <= tag; ++known) {
            windings.add(known->tag, known->turns);
        }
    };
    const Vec3 normal = plane_normal(from.point, to);
    std::size_t step = 0;
    for (const EdgeId id : near) {
        check_interrupt(step++);
        if (tags_[id] == Chain::kOpen) continue;
        add_known_through(tags_[id]);
        windings.add(tags_[id], edge(id).crossings(from.point, to, normal));
    }
    add_known_through(INT32_MAX);
}

}  // namespace sfc
