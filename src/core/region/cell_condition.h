// A region as what a search looks for among cells.
#pragma once

#include "core/region/region.h"
#include "core/search/condition.h"

namespace sfc {

class CellCondition final : public Condition {
  public:
    // What becomes of a key whose cell crosses the region's border.
    enum class Test : std::uint8_t {
        kTouches,
        kLiesInside,
        kLossy,  // its row is rechecked
    };

    // `region` must outlive this.
    CellCondition(const Region& region, Test test);

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override;

  private:
    const Region* region_;
    Verdict on_crossing_key_;
};

}  // namespace sfc
