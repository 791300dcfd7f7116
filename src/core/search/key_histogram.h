// Estimates how many keys meet a condition, from a sample of them.
#pragma once

#include <cstddef>

#include "core/search/condition.h"

namespace sfc {

class KeyHistogram {
  public:
    // `bounds` ascend and part the keys into equal shares; they may repeat, and are not copied.
    // With fewer than two, keys are taken to be spread evenly over the main section.
    KeyHistogram(Span<const Key> bounds, const KeyLayout& layout);

    // The share of keys that match, from 0 to 1.
    double share_matching(const Condition& condition) const;

    // The mean share of keys in a region that is as large as a prefix of `level`, which need not be
    // whole, and is placed where the keys are, as the regions of joins and parameters tend to be.
    double share_in_typical(double level) const;

    // About how many prefixes of `level` hold any of the keys, of which `distinct_keys` differ.
    double count_ancestors(int level, double distinct_keys) const;

  private:
    double share_below(Key key) const;
    double share_in(Prefix prefix) const;

    const Key* bounds_;
    std::size_t count_;
    KeyLayout layout_;
};

}  // namespace sfc
