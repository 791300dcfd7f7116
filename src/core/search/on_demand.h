// A condition that is costly to make, behind a rough one that is not.
#pragma once

#include <functional>

#include "core/search/condition.h"

namespace sfc {

// The exact one is made when the first key passes the rough one, which must rule out no key that
// matches, and must outlive this.
class OnDemand final : public Condition {
  public:
    OnDemand(const Condition& rough, std::function<const Condition&()> make_exact)
        : rough_(rough), make_exact_(std::move(make_exact)) {}

    Verdict judge_key(Key key) const override {
        if (exact_ == nullptr && rough_.judge_key(key) == Verdict::kNo) return Verdict::kNo;
        return exact().judge_key(key);
    }
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override {
        if (exact_ == nullptr) {
            rough_.judge_keys(keys, count, verdicts);
            if (*std::max_element(verdicts, verdicts + count) == Verdict::kNo) return;
        }
        exact().judge_keys(keys, count, verdicts);
    }
    Verdict judge_range(Prefix prefix) const override {
        return exact_ != nullptr ? exact_->judge_range(prefix)
                                 : std::min(rough_.judge_range(prefix), Verdict::kMaybe);
    }
    Extent extent() const override { return rough_.extent(); }
    Extent extent_in(Prefix section) const override { return rough_.extent_in(section); }
    Patch patch_in(Prefix section) const override { return rough_.patch_in(section); }

    const Condition& exact() const {
        return *(exact_ != nullptr ? exact_ : exact_ = &make_exact_());
    }

  private:
    const Condition& rough_;
    std::function<const Condition&()> make_exact_;
    mutable const Condition* exact_ = nullptr;
};

}  // namespace sfc
