// Estimates how many keys meet a condition, from a sample of them.
#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "core/search/condition.h"

namespace sfc {

// For each level, the chance that two different rows have the same prefix there. A sample has so
// many pairs that this tells of places far smaller than a bucket of its histogram.
using Closeness = std::array<float, kLeafLevel + 1>;

// `sample` ascends, and has two keys or more.
Closeness measure_closeness(Span<const Key> sample);

class KeyHistogram {
  public:
    // `bounds` ascend and part the keys into equal shares; they may repeat, and are not copied.
    // With fewer than two, keys are taken to be spread evenly over the main section.
    // `closeness` is that of the same sample, or null.
    KeyHistogram(Span<const Key> bounds, const KeyLayout& layout, const float* closeness = nullptr);

    bool has_sample() const { return has_sample_; }
    double share_outside_main_section() const;

    // The share of keys that match, from 0 to 1. `negligible` is the share of a few rows. No work
    // is spent on an error that small, and more is spent the more rows match.
    double share_matching(const Condition& condition, double negligible = 0) const;

    // The mean share of keys in a region that is placed where the keys are, as the regions of joins
    // and parameters tend to be. Round a key, it is as large as a prefix of level_at(key), which
    // need not be whole.
    double share_in_typical(const std::function<double(Key)>& level_at) const;

    // About how many prefixes hold any key that matches. Round a key, they are of level_at(key).
    // `distinct_keys` counts all keys.
    double count_ancestors(const Condition& condition, const std::function<int(Key)>& level_at,
                           double distinct_keys) const;

  private:
    struct Piece;
    class Tally;

    double share_below(Key key, const Key* above) const;
    Piece piece_of(Prefix prefix, const Key* first, const Key* end) const;
    Piece piece_of(Prefix prefix) const;
    double share_of_own_key(const Piece& piece, const Condition& condition) const;

    const Key* bounds_;
    std::size_t count_;
    KeyLayout layout_;
    const float* closeness_;
    bool has_sample_;
};

}  // namespace sfc
