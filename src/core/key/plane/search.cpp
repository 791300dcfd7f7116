#include "core/key/plane/search.h"

#include <array>

#include "core/key/plane/size_class.h"

namespace sfc {
namespace {

// From here on, other software gives the largest float as a distance, or null.
constexpr double kFarthest = 1e38;

// A zone's gap or depth is shortened by this, which covers its own rounding and any origin's.
constexpr double kZoneShrink = 1 - 1e-6;

}  // namespace

Verdict PlaneCondition::judge_key(Key key) const {
    const Verdict verdict = judge_range(Prefix(key));
    return verdict == Verdict::kMaybe && region_.has_box_rule() &&
                   SizeClass::of(Prefix(key)) != nullptr
               ? judge_box(key, zone_of(Prefix(key)).bounds)
               : verdict;
}

void PlaneCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::array<Rect, kKeyBatch> bounds;
    const std::optional<Rows> rows = bound_rows(keys, count, bounds.data());
    if (!rows) return Condition::judge_keys(keys, count, verdicts);
    region_.judge_all(bounds.data(), count, *rows, verdicts);
    if (rows == Rows::kPoints || !region_.has_box_rule()) return;
    for (std::size_t i = 0; i < count; ++i) {
        if (verdicts[i] == Verdict::kMaybe) verdicts[i] = judge_box(keys[i], bounds[i]);
    }
}

Verdict PlaneCondition::judge_box(Key key, const Rect& bounds) const {
    const Vec2 slack = slack_of_shape(key);
    return region_.judge_inner_box(bounds.grown({-slack.x, -slack.y}));
}

Verdict PlaneCondition::judge_range(Prefix prefix) const {
    const Zone zone = zone_of(prefix);
    if (!zone.may_meet(reach_) || !zone.lengths.overlaps(lengths_)) return Verdict::kNo;
    return zone.bounds.outermost() == INFINITY ? Verdict::kMaybe
                                               : region_.judge(zone.bounds, zone.rows);
}

Key PlaneMetric::nearest_leaf(Prefix prefix) const {
    return plane_leaf_towards(prefix, origin_.anchor());
}

double PlaneMetric::bound_within(Prefix prefix) const {
    const Zone zone = zone_of(prefix);
    if (zone.bounds.is_empty()) return kFarthest;
    const double gap = bounds_ ? zone.gap(*bounds_) * kZoneShrink : 0;
    return std::min(std::max(gap, origin_.least(zone.bounds, zone.rows)), kFarthest);
}

double PlaneMetric::bound_outside(Prefix prefix) const {
    return bounds_ ? std::min(plane_gap_outside(prefix, *bounds_) * kZoneShrink, kFarthest) : 0;
}

void PlaneMetric::bound_keys(const Key* keys, std::size_t count, double* bounds) const {
    std::array<Rect, kKeyBatch> rects;
    const std::optional<Rows> rows = bound_rows(keys, count, rects.data());
    for (std::size_t i = 0; i < count; ++i)
        bounds[i] = rows ? std::min(origin_.least(rects[i], *rows), kFarthest)
                         : bound_within(Prefix(keys[i]));
}

DistanceRange PlaneMetric::row_distance(Key key, double bound) const {
    if (key == kNullKey) return {Distance::null(), Distance::null()};
    const double most = kPlane.is_point(Prefix(key)) ? origin_.most(point_square(key)) : INFINITY;
    return {Distance(bound), most < kFarthest ? Distance(most) : Distance::null()};
}

}  // namespace sfc
