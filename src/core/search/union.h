// The "or" of any number of conditions, at a cost that follows those near a key.
#pragma once

#include <vector>

#include "core/search/condition.h"

namespace sfc {

class Union final : public Condition {
  public:
    explicit Union(const KeyLayout& layout) : main_keys_(layout.main_keys()) {}

    // It does not own its parts. Call finish() after the last add().
    void clear() { parts_.clear(); }
    void add(const Condition& part);
    void finish();

    Verdict judge_key(Key key) const override;
    Verdict judge_range(Prefix prefix) const override;
    Verdict judge_null() const override;
    Extent extent() const override { return extent_; }

  private:
    // In order of their first keys, the parts form a binary tree whose root is in the middle.
    struct Part {
        const Condition* condition;
        KeyRange keys;   // of its extent
        Key last_below;  // the highest of those in its subtree
    };

    Key link(std::size_t begin, std::size_t end);

    template <typename Judge>
    Verdict judge_parts(std::size_t begin, std::size_t end, KeyRange keys, Judge judge) const;
    KeyRange keys_that_matter(Prefix prefix) const;

    KeyRange main_keys_;
    std::vector<Part> parts_;
    Extent extent_;
};

}  // namespace sfc
