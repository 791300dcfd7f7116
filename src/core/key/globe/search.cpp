#include "core/key/globe/search.h"

#include <array>

#include "core/key/globe/extent.h"

namespace sfc {
namespace {

bool is_point(Key key) { return kGlobe.is_point(Prefix(key)); }
bool is_fine(Prefix prefix) { return kGlobe.fine_class_of(prefix) > 0; }

}  // namespace

const FaceProbe& GlobeCondition::probe() const {
    if (probe_) return *probe_;
    const Cap* cap = std::get_if<Cap>(&reach_);
    return probe_.emplace(cap != nullptr ? SpaceBox().joined(cap->center)
                                         : std::get<SpaceBox>(reach_));
}

// How far from the probe a shape may be, in a straight line.
double GlobeCondition::distance() const {
    const Cap* cap = std::get_if<Cap>(&reach_);
    return kTolerance + (cap != nullptr ? cap->radius.chord() : 0);
}

Verdict GlobeCondition::judge_key(Key key) const {
    return is_point(key) ? points_.judge_key(key) : judge_range(Prefix(key));
}

void GlobeCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    if (is_point(keys[count - 1])) return points_.judge_keys(keys, count, verdicts);
    const Cap* cap = std::get_if<Cap>(&reach_);
    const double most = distance();
    std::array<double, kKeyBatch> gaps;
    if (cap != nullptr && !is_point(keys[0]) &&
        kGlobe.class_of(keys[count - 1]) < kGlobe.class_count) {
        globe_gaps(keys, count, cap->center, gaps.data());
    } else if (!probe().measure_keys(keys, count, most, gaps.data())) {
        return Condition::judge_keys(keys, count, verdicts);
    }
    for (std::size_t i = 0; i < count; ++i)
        verdicts[i] = gaps[i] <= most ? Verdict::kMaybe : Verdict::kNo;
}

Verdict GlobeCondition::judge_range(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.judge_range(prefix);
    bool is_near = false;
    if (is_fine(prefix)) {
        is_near = probe().gap_within(prefix) <= distance();
    } else if (const Cap* cap = std::get_if<Cap>(&reach_)) {
        is_near = globe_gap(prefix, cap->center) <= distance();
    } else if (const std::optional<Ball> ball = ball_of(prefix)) {
        const Rect column = faces::footprint(std::get<SpaceBox>(reach_));
        is_near = column.gap(Rect::at({ball->center.x, ball->center.y})) <= ball->radius;
    }
    return is_near ? Verdict::kMaybe : Verdict::kNo;
}

Extent GlobeCondition::extent_in(Prefix section) const {
    if (is_fine(section)) return probe().extent_in(section, distance());
    const Cap* cap = std::get_if<Cap>(&reach_);
    return cap != nullptr ? globe_extent(*cap, section) : Extent();
}

Patch GlobeCondition::patch_in(Prefix section) const {
    if (is_fine(section)) return probe().patch_in(section, distance());
    const Cap* cap = std::get_if<Cap>(&reach_);
    return cap != nullptr ? globe_patch(*cap, section) : Patch();
}

bool GlobeCondition::may_pass(const SpaceBox& bounds) const {
    const Cap* cap = std::get_if<Cap>(&reach_);
    return cap != nullptr
               ? bounds.gap_from(cap->center) - kTolerance <= cap->radius.chord()
               : faces::footprint(bounds).meets(faces::footprint(std::get<SpaceBox>(reach_)));
}

const FaceProbe& GlobeMetric::probe() const {
    return probe_ ? *probe_ : probe_.emplace(SpaceBox().joined(origin_).grown(kTolerance));
}

Distance GlobeMetric::least_distance(const SpaceBox& bounds) const {
    const double bound = bound_of(bounds.gap_from(origin_) - kTolerance);
    return points_.row_distance(kCellKeys.first, bound).least;
}

Key GlobeMetric::nearest_leaf(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.nearest_leaf(prefix);
    if (is_fine(prefix)) return probe().leaf_towards(prefix);
    const std::optional<Centers> centers = centers_of(prefix);
    if (!centers) return prefix.key() | 1;
    const Key leaf = centers->cell ? points_.nearest_leaf(centers->cell->prefix()) : points_.home();
    return with_centers_in(Cell(leaf), prefix).key() | 1;
}

double GlobeMetric::bound_outside(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.bound_outside(prefix);
    if (is_fine(prefix)) return bound_of(probe().gap_outside(prefix));
    const std::optional<Centers> centers = centers_of(prefix);
    // Below the level of the centres, other keys have the same one.
    if (!centers || !centers->cell || !prefix.contains(with_centers_in(*centers->cell, prefix)))
        return 0;
    const Arc to_centers = Arc::from_half_tangent(points_.bound_outside(centers->cell->prefix()));
    return (to_centers - Arc::from_chord(centers->radius + edge_error_)).half_tangent();
}

double GlobeMetric::bound_within(Prefix prefix) const {
    if (is_point(prefix.key())) return points_.bound_within(prefix);
    return bound_of(is_fine(prefix) ? probe().gap_within(prefix) : globe_gap(prefix, origin_));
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
    if (kGlobe.class_of(keys[count - 1]) < kGlobe.class_count) {
        globe_gaps(keys + points, count - points, origin_, gaps.data());
    } else if (!probe().measure_keys(keys + points, count - points, INFINITY, gaps.data())) {
        for (std::size_t i = points; i < count; ++i) bounds[i] = bound_within(Prefix(keys[i]));
        return;
    }
    for (std::size_t i = points; i < count; ++i) bounds[i] = bound_of(gaps[i - points]);
}

DistanceRange GlobeMetric::row_distance(Key key, double bound) const {
    if (key == kNullKey) return {Distance::null(), Distance::null()};
    if (is_point(key)) return points_.row_distance(key, bound);
    return {points_.row_distance(kCellKeys.first, bound).least, Distance::null()};
}

}  // namespace sfc
