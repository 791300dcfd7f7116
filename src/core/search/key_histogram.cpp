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

Closeness measure_closeness(Span<const Key> sample) {
    // Fewer pairs than this are chance. From there on, rows are taken to be spread evenly.
    constexpr double kFewestPairs = 10;
    const auto all_pairs =
        static_cast<double>(sample.size) * static_cast<double>(sample.size - 1) / 2;
    Closeness closeness{};
    for (int level = 0; level <= kLeafLevel; ++level) {
        check_interrupt();
        double pairs = 0;
        for (std::size_t i = 1, before = 0; i < sample.size; ++i) {
            before = (sample[i] ^ sample[i - 1]) >> (kRootShift - level) == 0 ? before + 1 : 0;
            pairs += static_cast<double>(before);
        }
        closeness[level] = level > 0 && pairs < kFewestPairs
                               ? closeness[level - 1] / 2
                               : static_cast<float>(pairs / all_pairs);
    }
    return closeness;
}

KeyHistogram::KeyHistogram(Span<const Key> bounds, const KeyLayout& layout, const float* closeness)
    : bounds_(bounds.size < 2 ? &kRootEdges[layout.first_root] : bounds.items),
      count_(bounds.size < 2 ? layout.root_count + 1 : bounds.size),
      layout_(layout),
      closeness_(closeness),
      has_sample_(bounds.size >= 2) {}

double KeyHistogram::share_outside_main_section() const {
    const Key* end = bounds_ + count_;
    const Key* first = std::upper_bound(bounds_, end, layout_.main_keys().last);
    return has_sample_ ? static_cast<double>(end - first) / static_cast<double>(count_) : 0;
}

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

double KeyHistogram::share_in_typical(const std::function<double(Key)>& level_at) const {
    constexpr std::size_t kSamples = 32;
    double total = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
        const Prefix leaf(bounds_[(2 * i + 1) * count_ / (2 * kSamples)] | 1);
        const double level = level_at(leaf.key());
        if (level <= 0) {
            total += std::min(1.0, 2 * std::exp2(-level) / layout_.root_count);
            continue;
        }
        const int whole = static_cast<int>(std::min<double>(level, kLeafLevel));
        if (closeness_ == nullptr) {
            total += share_in(leaf.ancestor(whole)) * std::exp2(whole - level);
        } else if (closeness_[whole] > 0) {
            const double step = closeness_[std::min(whole + 1, kLeafLevel)] / closeness_[whole];
            total += closeness_[whole] * std::pow(step, level - whole);
        }
    }
    return total / kSamples;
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
