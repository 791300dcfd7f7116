#include "core/sphere/sphere.h"

#include <algorithm>
#include <cmath>

namespace sfc {
namespace {

// Positive if a, b, c run counter-clockwise, seen from outside.
double orientation(const Triangle& t) { return dot(t.a, cross(t.b - t.a, t.c - t.a)); }

// Whether the point of the segment's great circle nearest to `p` lies strictly within the segment.
bool is_abreast(const Vec3& p, const Vec3& from, const Vec3& to, const Vec3& normal) {
    return dot(p - from, cross(normal, from)) > 0 && dot(p - to, cross(to, normal)) > 0;
}

Arc distance_to_circle(const Vec3& p, const Vec3& on_circle, const Vec3& normal) {
    const double sine = std::abs(dot(p - on_circle, normal));
    return Arc::from_half_tangent(sine / (length(normal) + length(cross(normal, p))));
}

// Calls visit(from, to, normal) for each side that has `p` on its outer side. The nearest point
// of the triangle is on one of those, and there is none if `p` is inside.
template <typename Visit>
void for_sides_facing(const Vec3& p, const Triangle& t, Visit visit) {
    const double turn = orientation(t);
    const auto try_side = [&](const Vec3& from, const Vec3& to) {
        const Vec3 normal = plane_normal(from, to);
        if (dot(p - from, normal) * turn < 0) visit(from, to, normal);
    };
    try_side(t.a, t.b);
    try_side(t.b, t.c);
    try_side(t.c, t.a);
}

// Chords tell near points apart, and chords to the antipode tell far ones.
const Vec3& nearer_end(const Vec3& p, const Vec3& from, const Vec3& to) {
    const bool first = dot(p, from) > 0 ? squared_length(p - from) <= squared_length(p - to)
                                        : squared_length(p + from) >= squared_length(p + to);
    return first ? from : to;
}

Arc distance_to_side(const Vec3& p, const Vec3& from, const Vec3& to, const Vec3& normal) {
    return is_abreast(p, from, to, normal) ? distance_to_circle(p, from, normal)
                                           : Arc::between(p, nearer_end(p, from, to));
}

}  // namespace

double area(const Triangle& t) {
    // Van Oosterom and Strackee's formula for a solid angle.
    return 2 *
           std::atan2(std::abs(orientation(t)), 1 + dot(t.a, t.b) + dot(t.b, t.c) + dot(t.c, t.a));
}

Arc distance_to_segment(const Vec3& p, const Vec3& from, const Vec3& to) {
    // Rounding leaves a shorter segment without a direction.
    constexpr double kShortest = 1e-15;
    const Vec3 normal = plane_normal(from, to);
    if (squared_length(normal) < kShortest * kShortest) return Arc::between(p, from);
    return distance_to_side(p, from, to, normal);
}

Arc distance(const Vec3& p, const Triangle& t) {
    bool outside = false;
    Arc least = Arc::half_turn();
    for_sides_facing(p, t, [&](const Vec3& from, const Vec3& to, const Vec3& normal) {
        outside = true;
        least = std::min(least, distance_to_side(p, from, to, normal));
    });
    return outside ? least : Arc::zero();
}

Vec3 nearest_point(const Vec3& p, const Triangle& t) {
    Vec3 nearest = p;
    Arc least = Arc::half_turn();
    for_sides_facing(p, t, [&](const Vec3& from, const Vec3& to, const Vec3& normal) {
        const Vec3 foot = cross(normal, cross(p, normal));
        const bool abreast = is_abreast(p, from, to, normal) && squared_length(foot) > 0;
        const Vec3 candidate = abreast ? normalized(foot) : nearer_end(p, from, to);
        if (const Arc apart = Arc::between(p, candidate); apart <= least) {
            least = apart;
            nearest = candidate;
        }
    });
    return nearest;
}

Arc depth_inside(const Vec3& p, const Triangle& t) {
    const double sine = Sides(t).least_height(p);
    if (sine <= 0) return Arc::zero();
    return Arc::from_half_tangent(sine / (1 + std::sqrt(1 - sine * sine)));
}

Sides::Sides(const Triangle& t) {
    const double turn = std::copysign(1.0, orientation(t));
    const auto inward = [turn](const Vec3& from, const Vec3& to) {
        const Vec3 normal = plane_normal(from, to);
        return normal * (turn / length(normal));
    };
    inward_ = {inward(t.a, t.b), inward(t.b, t.c), inward(t.c, t.a)};
}

}  // namespace sfc
