#include "core/plane/box_rule.h"

#include <cfloat>

namespace sfc {

// The box of a point is rounded out to floats. Vertices tell nothing of a stored box.
bool BoxRule::rules_out(const Rect& bounds, Rows rows) const {
    if (!must_hold() || rows == Rows::kShapes) return false;
    const double rounding =
        rows == Rows::kPoints ? 2 * FLT_EPSILON * bounds.outermost() + FLT_MIN : 0;
    return !bounds.grown(rounding).contains(rect_);
}

Verdict BoxRule::judge(const Rect& bounds, Rows rows) const {
    return rules_out(bounds, rows) ? Verdict::kNo : base_.judge(bounds, rows);
}

void BoxRule::judge_all(const Rect* bounds, std::size_t count, Rows rows, Verdict* verdicts) const {
    base_.judge_all(bounds, count, rows, verdicts);
    for (std::size_t i = 0; i < count && must_hold(); ++i) {
        if (rules_out(bounds[i], rows)) verdicts[i] = Verdict::kNo;
    }
}

// The same box may differ in the last place of its floats.
Lengths BoxRule::lengths() const {
    const double rounding = 4 * FLT_EPSILON * rect_.outermost() + FLT_MIN;
    Lengths lengths = base_.lengths();
    if (must_hold()) lengths.least = std::max(lengths.least, rect_.longer_side() - rounding);
    if (kind_ == Kind::kLiesWithin || kind_ == Kind::kIsSame)
        lengths.most = std::min(lengths.most, rect_.longer_side() + rounding);
    return lengths;
}

// The comparisons hold side by side, even if `inner` is no proper rectangle.
Verdict BoxRule::judge_inner_box(const Rect& inner) const {
    if (kind_ == Kind::kLiesWithin) return rect_.contains(inner) ? Verdict::kMaybe : Verdict::kNo;
    const bool obeys = kind_ == Kind::kMeets ? inner.meets(rect_) : inner.contains(rect_);
    return decides_ && obeys ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace sfc
