#include "core/key/globe_search.h"

namespace sfc {
namespace {

bool is_point(Key key) { return kGlobe.is_point(Prefix(key)); }

// No shape within the ball is nearer to the unit vector `p`.
Arc gap(const Ball& ball, const Vec3& p) {
    return Arc::between(ball.center, p) - Arc::from_chord(ball.radius);
}

}  // namespace

Verdict GlobeCondition::judge_key(Key key) const {
    return is_point(key) ? points_.judge_key(key) : judge_range(Prefix(key));
}

void GlobeCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    if (is_point(keys[count - 1])) return points_.judge_keys(keys, count, verdicts);
    Condition::judge_keys(keys, count, verdicts);
}

Verdict GlobeCondition::judge_range(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.judge_range(prefix);
    const std::optional<Ball> ball = ball_of(prefix);
    if (!ball) return Verdict::kNo;
    const Cap* cap = std::get_if<Cap>(&reach_);
    const bool is_near = cap != nullptr
                             ? gap(*ball, cap->center) <= cap->radius
                             : std::get<SpaceBox>(reach_).gap_from(ball->center) <= ball->radius;
    return is_near ? Verdict::kMaybe : Verdict::kNo;
}

Key GlobeMetric::nearest_leaf(Prefix prefix) const {
    return is_point(prefix.key()) ? points_.nearest_leaf(prefix) : prefix.key() | 1;
}

double GlobeMetric::bound_within(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.bound_within(prefix);
    const std::optional<Ball> ball = ball_of(prefix);
    return (ball ? gap(*ball, origin_) - edge_error_ : Arc::half_turn()).half_tangent();
}

void GlobeMetric::bound_keys(const Key* keys, std::size_t count, double* bounds) const {
    std::size_t points = count;
    for (; points > 0 && !is_point(keys[points - 1]); --points) continue;
    if (points > 0) points_.bound_keys(keys, points, bounds);
    for (std::size_t i = points; i < count; ++i) bounds[i] = bound_within(Prefix(keys[i]));
}

DistanceRange GlobeMetric::row_distance(Key key, double bound) const {
    if (key == kNullKey) return {Distance::null(), Distance::null()};
    if (is_point(key)) return points_.row_distance(key, bound);
    return {points_.row_distance(kCellKeys.first, bound).least, Distance::null()};
}

}  // namespace sfc
