#include "core/plane/box_rule.h"

#include <cfloat>

namespace sfc {

// The box of a point is rounded out to floats. Vertices tell nothing of a stored box.
bool BoxRule::rules_out(const Rect& bounds, Rows rows) const {
    if (kind_ != Kind::kHolds || rows == Rows::kShapes) return false;
    const double rounding =
        rows == Rows::kPoints ? 2 * FLT_EPSILON * bounds.outermost() + FLT_MIN : 0;
    return !bounds.grown(rounding).contains(rect_);
}

Verdict BoxRule::judge(const Rect& bounds, Rows rows) const {
    return rules_out(bounds, rows) ? Verdict::kNo : base_.judge(bounds, rows);
}

void BoxRule::judge_all(const Rect* bounds, std::size_t count, Rows rows, Verdict* verdicts) const {
    base_.judge_all(bounds, count, rows, verdicts);
    for (std::size_t i = 0; i < count && kind_ == Kind::kHolds; ++i) {
        if (rules_out(bounds[i], rows)) verdicts[i] = Verdict::kNo;
    }
}

// Each side of a box lies between that of its bounds and that of `inner`. For a small box, the
// sides of `inner` have passed each other, and the comparisons still hold side by side.
void BoxRule::judge_boxes(const Rect* bounds, const double* slacks, std::size_t count,
                          Verdict* verdicts) const {
    judge_all(bounds, count, Rows::kBoxes, verdicts);
    for (std::size_t i = 0; i < count; ++i) {
        if (verdicts[i] != Verdict::kMaybe) continue;
        const Rect inner = bounds[i].grown(-slacks[i]);
        if (kind_ == Kind::kLiesWithin) {
            if (!rect_.contains(inner)) verdicts[i] = Verdict::kNo;
        } else if (decides_ &&
                   (kind_ == Kind::kMeets ? inner.meets(rect_) : inner.contains(rect_))) {
            verdicts[i] = Verdict::kYes;
        }
    }
}

}  // namespace sfc
