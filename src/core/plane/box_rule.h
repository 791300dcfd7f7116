// What a row's stored box must do for the row to pass, which its key can often tell.
#pragma once

#include "core/plane/region.h"

namespace sfc {

// Narrows another region. A search by that alone would fetch every row that meets the rectangle,
// though few of them may hold it or lie within it.
class BoxRule final : public PlaneRegion {
  public:
    enum class Kind : std::uint8_t { kMeets, kLiesWithin, kHolds, kIsSame };

    // `base` must outlive this. If the rule `decides`, a row passes if only its box obeys it.
    BoxRule(const PlaneRegion& base, Kind kind, const Rect& rect, bool decides)
        : base_(base), kind_(kind), rect_(rect), decides_(decides) {}

    Rect reach() const override { return base_.reach(); }
    Verdict judge(const Rect& bounds, Rows rows) const override;
    void judge_all(const Rect* bounds, std::size_t count, Rows rows,
                   Verdict* verdicts) const override;
    Lengths lengths() const override;
    bool has_box_rule() const override { return true; }
    Verdict judge_inner_box(const Rect& inner) const override;

  private:
    bool must_hold() const { return kind_ == Kind::kHolds || kind_ == Kind::kIsSame; }
    bool rules_out(const Rect& bounds, Rows rows) const;

    const PlaneRegion& base_;
    Kind kind_;
    Rect rect_;
    bool decides_;
};

}  // namespace sfc
