#include "core/search/key_histogram.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <utility>

namespace sfc {
namespace {

// The first leaf of each root. As bounds, they give every root an equal share.
constexpr std::array<Key, 32> root_edges() {
    std::array<Key, 32> edges{};
    for (Key root = 0; root < edges.size(); ++root) edges[root] = root << kRootShift | 1;
    return edges;
}

constexpr std::array<Key, 32> kRootEdges = root_edges();

// Enough to follow a coastline as well as the sample can, for some tens of microseconds.
constexpr int kMostSplits = 200;

// Refining stops once the prefixes in doubt hold at most this many times what is settled. Counting
// half of them is then wrong by a factor of 1.5 at the very most.
constexpr double kTolerableDoubt = 1;

}  // namespace

KeyHistogram::KeyHistogram(Span<const Key> bounds, const KeyLayout& layout)
    : bounds_(bounds.size < 2 ? &kRootEdges[layout.first_root] : bounds.items),
      count_(bounds.size < 2 ? layout.root_count + 1 : bounds.size),
      layout_(layout) {}

double KeyHistogram::share_below(Key key) const {
    const Key* above = std::lower_bound(bounds_, bounds_ + count_, key);
    if (above == bounds_) return 0;
    if (above == bounds_ + count_) return 1;
    const double within =
        static_cast<double>(key - above[-1]) / static_cast<double>(above[0] - above[-1]);
    return (static_cast<double>(above - bounds_ - 1) + within) / static_cast<double>(count_ - 1);
}

double KeyHistogram::share_in(Prefix prefix) const {
    return share_below(prefix.range().last + 1) - share_below(prefix.range().first);
}

double KeyHistogram::share_matching(const Condition& condition) const {
    double settled = 0;
    double in_doubt = 0;
    std::priority_queue<std::pair<double, Prefix>> doubtful;
    const auto weigh = [&](Prefix prefix) {
        const double share = share_in(prefix);
        if (share <= 0) return;
        const Verdict verdict = condition.judge_range(prefix);
        if (verdict == Verdict::kYes) settled += share;
        if (verdict != Verdict::kMaybe) return;
        in_doubt += share;
        doubtful.emplace(share, prefix);
    };
    const Extent extent = condition.extent();
    for (const Prefix prefix : starting_prefixes(extent, layout_, kLeafLevel)) weigh(prefix);

    // A coarse key above the extent weighs something only if it is common.
    const auto weigh_own_key = [&](Prefix prefix) {
        const Key* first = std::lower_bound(bounds_, bounds_ + count_, prefix.key());
        const Key* last = std::find_if(first, bounds_ + count_,
                                       [prefix](Key key) { return key != prefix.key(); });
        if (last - first < 2 || condition.judge_key(prefix.key()) == Verdict::kNo) return;
        settled += static_cast<double>(last - first - 1) / static_cast<double>(count_ - 1);
    };
    for (int level = 0; extent.prefix && level < extent.prefix->level(); ++level) {
        weigh_own_key(extent.prefix->ancestor(level));
    }
    for (int splits = 0;
         splits < kMostSplits && !doubtful.empty() && in_doubt > settled * kTolerableDoubt;
         ++splits) {
        const auto [share, prefix] = doubtful.top();
        doubtful.pop();
        in_doubt -= share;
        weigh_own_key(prefix);
        if (prefix.is_leaf()) continue;
        weigh(prefix.child(0));
        weigh(prefix.child(1));
    }
    return std::clamp(settled + in_doubt / 2, 0.0, 1.0);
}

double KeyHistogram::share_in_typical(double level) const {
    constexpr std::size_t kSamples = 32;
    if (level <= 0) return std::min(1.0, 2 * std::exp2(-level) / layout_.root_count);
    const int whole_level = static_cast<int>(std::min<double>(level, kLeafLevel));
    double total = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
        const Key key = bounds_[(2 * i + 1) * count_ / (2 * kSamples)];
        total += share_in(Prefix(key | 1).ancestor(whole_level));
    }
    return total / kSamples * std::exp2(whole_level - level);
}

double KeyHistogram::count_ancestors(int level, double distinct_keys) const {
    const double keys_per_bucket = distinct_keys / static_cast<double>(count_ - 1);
    const double keys_per_prefix = std::ldexp(2, kLeafLevel - level);
    double prefixes = 1;
    for (std::size_t i = 1; i < count_; ++i) {
        prefixes += std::min(static_cast<double>(bounds_[i] - bounds_[i - 1]) / keys_per_prefix,
                             keys_per_bucket);
    }
    return std::min(prefixes, distinct_keys);
}

}  // namespace sfc
