#include "core/key/globe/search.h"

#include <array>

#include "core/key/globe/extent.h"

namespace sfc {
namespace {

bool is_point(Key key) { return kGlobe.is_point(Prefix(key)); }

}  // namespace

Verdict GlobeCondition::judge_key(Key key) const {
    return is_point(key) ? points_.judge_key(key) : judge_range(Prefix(key));
}

void GlobeCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    if (is_point(keys[count - 1])) return points_.judge_keys(keys, count, verdicts);
    const Cap* cap = std::get_if<Cap>(&reach_);
    if (cap == nullptr || is_point(keys[0])) return Condition::judge_keys(keys, count, verdicts);
    std::array<double, kKeyBatch> gaps;
    globe_gaps(keys, count, cap->center, gaps.data());
    const double reach = cap->radius.chord();
    for (std::size_t i = 0; i < count; ++i)
        verdicts[i] = gaps[i] <= reach ? Verdict::kMaybe : Verdict::kNo;
}

Verdict GlobeCondition::judge_range(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.judge_range(prefix);
    bool is_near = false;
    if (const Cap* cap = std::get_if<Cap>(&reach_)) {
        is_near = globe_gap(prefix, cap->center) <= cap->radius.chord();
    } else if (const std::optional<Ball> ball = ball_of(prefix)) {
        is_near = std::get<SpaceBox>(reach_).gap_from(ball->center) <= ball->radius;
    }
    return is_near ? Verdict::kMaybe : Verdict::kNo;
}

Extent GlobeCondition::extent_in(Prefix section) const {
    const Cap* cap = std::get_if<Cap>(&reach_);
    return cap != nullptr ? globe_extent(*cap, section) : Extent();
}

Patch GlobeCondition::patch_in(Prefix section) const {
    const Cap* cap = std::get_if<Cap>(&reach_);
    return cap != nullptr ? globe_patch(*cap, section) : Patch();
}

bool GlobeCondition::may_pass(const SpaceBox& bounds) const {
    const Cap* cap = std::get_if<Cap>(&reach_);
    return cap != nullptr ? bounds.gap_from(cap->center) - kTolerance <= cap->radius.chord()
                          : bounds.meets(std::get<SpaceBox>(reach_));
}

Distance GlobeMetric::least_distance(const SpaceBox& bounds) const {
    const double bound = bound_of(bounds.gap_from(origin_) - kTolerance);
    return points_.row_distance(kCellKeys.first, bound).least;
}

Key GlobeMetric::nearest_leaf(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.nearest_leaf(prefix);
    const std::optional<Centers> centers = centers_of(prefix);
    if (!centers) return prefix.key() | 1;
    const Key leaf = centers->cell ? points_.nearest_leaf(centers->cell->prefix()) : points_.home();
    return with_centers_in(Cell(leaf), prefix).key() | 1;
}

double GlobeMetric::bound_outside(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.bound_outside(prefix);
    const std::optional<Centers> centers = centers_of(prefix);
    // Below the level of the centres, other keys have the same one.
    if (!centers || !centers->cell || !prefix.contains(with_centers_in(*centers->cell, prefix)))
        return 0;
    const Arc to_centers = Arc::from_half_tangent(points_.bound_outside(centers->cell->prefix()));
    return (to_centers - Arc::from_chord(centers->radius + edge_error_)).half_tangent();
}

double GlobeMetric::bound_within(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.bound_within(prefix);
    return bound_of(globe_gap(prefix, origin_));
}

double GlobeMetric::bound_of(double gap) const {
    return Arc::from_chord(std::max(gap - edge_error_, 0.0)).half_tangent();
}

void GlobeMetric::bound_keys(const Key* keys, std::size_t count, double* bounds) const {
    std::size_t points = count;
    for (; points > 0 && !is_point(keys[points - 1]); --points) continue;
    if (points > 0) points_.bound_keys(keys, points, bounds);
    if (points == count) return;
    std::array<double, kKeyBatch> gaps;
    globe_gaps(keys + points, count - points, origin_, gaps.data());
    for (std::size_t i = points; i < count; ++i) bounds[i] = bound_of(gaps[i - points]);
}

DistanceRange GlobeMetric::row_distance(Key key, double bound) const {
    if (key == kNullKey) return {Distance::null(), Distance::null()};
    if (is_point(key)) return points_.row_distance(key, bound);
    return {points_.row_distance(kCellKeys.first, bound).least, Distance::null()};
}

}  // namespace sfc
