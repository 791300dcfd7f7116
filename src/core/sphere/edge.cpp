#include "core/sphere/edge.h"

#include <algorithm>
#include <cmath>

namespace sfc {
namespace {

// A bulge below the rounding of the vertices, in radians.
constexpr double kNegligible = 1e-15;

bool segment_meets(const Vec3& from, const Vec3& to, const Sides& sides, double grow) {
    double enter = 0;
    double leave = 1;
    for (int side = 0; side < 3; ++side) {
        const double start = sides.height(side, from) + grow;
        const double end = sides.height(side, to) + grow;
        if (start < 0 && end < 0) return false;
        if (start < 0) enter = std::max(enter, start / (start - end));
        if (end < 0) leave = std::min(leave, start / (start - end));
    }
    return enter <= leave;
}

int segment_crossings(const Vec3& from, const Vec3& to, const Vec3& p, const Vec3& q,
                      const Vec3& normal) {
    const double start = dot(normal, from);
    const double end = dot(normal, to);
    if ((start > 0) == (end > 0)) return 0;
    // However the two heights were rounded, this point is on the edge and so clear of p and q.
    const Vec3 crossing = from * std::abs(end) + to * std::abs(start);
    if (dot(crossing, cross(normal, p)) <= 0 || dot(crossing, cross(q, normal)) <= 0) return 0;
    return start > 0 ? 1 : -1;
}

}  // namespace

bool Edge::is_long() const {
    if (kind_ == EdgeKind::kGreatCircle) return dot(from_.point, to_.point) < 0.8;
    return std::abs(to_.position.lon - from_.position.lon) > 30 ||
           std::abs(to_.position.lat - from_.position.lat) > 30;
}

Vertex Edge::middle() const {
    if (kind_ == EdgeKind::kGreatCircle) return {normalized(from_.point + to_.point), {}};
    const LonLat position = {(from_.position.lon + to_.position.lon) / 2,
                             (from_.position.lat + to_.position.lat) / 2};
    return {to_vector(position), position};
}

double Edge::bulge() const {
    if (kind_ == EdgeKind::kGreatCircle) return 0;
    // Run in unit time, the edge accelerates along the sphere by at most
    // dlon^2 sin(lat) cos(lat) + 2 dlon dlat sin(lat). It strays from the geodesic by an eighth of
    // that on a plane, and by less than a seventh on the sphere if it is not long.
    const Vec3& a = from_.point;
    const Vec3& b = to_.point;
    const double dlon = std::abs(to_.position.lon - from_.position.lon) * kRadiansPerDegree;
    const double dlat = std::abs(to_.position.lat - from_.position.lat) * kRadiansPerDegree;
    const double sine = std::max(std::abs(a.z), std::abs(b.z));
    const double cosine =
        a.z * b.z < 0 ? 1 : std::sqrt(std::max(a.x * a.x + a.y * a.y, b.x * b.x + b.y * b.y));
    const double bound = dlon * sine * (dlon * cosine + 2 * dlat) / 7;
    return bound > kNegligible ? bound : 0;
}

bool Edge::meets(const Sides& sides, double grow, double laxity) const {
    const double doubt = bulge();
    if (!segment_meets(from_.point, to_.point, sides, grow + doubt)) return false;
    if (doubt <= laxity / 2 || segment_meets(from_.point, to_.point, sides, grow - 2 * doubt)) {
        return true;
    }
    const Vertex half = middle();
    return Edge(from_, half, kind_).meets(sides, grow, laxity) ||
           Edge(half, to_, kind_).meets(sides, grow, laxity);
}

bool Edge::comes_within(const Vec3& p, Arc limit, double laxity) const {
    const Arc apart = distance_to_segment(p, from_.point, to_.point);
    const double doubt = bulge();
    if (doubt == 0) return apart <= limit;
    const Arc margin = Arc::from_half_tangent(doubt);
    if (apart > limit + margin) return false;
    if (doubt <= laxity / 4 || apart + margin <= limit) return true;
    const Vertex half = middle();
    return Edge(from_, half, kind_).comes_within(p, limit, laxity) ||
           Edge(half, to_, kind_).comes_within(p, limit, laxity);
}

int Edge::crossings(const Vec3& p, const Vec3& q, const Vec3& normal_of_pq) const {
    // The edge and its segment give the same count unless p or q lies between them.
    if (const double doubt = bulge(); doubt > 0) {
        const Arc margin = Arc::from_half_tangent(doubt + kNegligible);
        if (distance_to_segment(p, from_.point, to_.point) <= margin ||
            distance_to_segment(q, from_.point, to_.point) <= margin) {
            const Vertex half = middle();
            return Edge(from_, half, kind_).crossings(p, q, normal_of_pq) +
                   Edge(half, to_, kind_).crossings(p, q, normal_of_pq);
        }
    }
    return segment_crossings(from_.point, to_.point, p, q, normal_of_pq);
}

}  // namespace sfc
