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

// For a large share of all keys, that factor would decide between an index and a sequential scan.
constexpr double kMostDoubt = 0.1;

// The keys of a section with no more bounds than this are far from being spread evenly between
// them.
constexpr int kFewBounds = 32;

// Shapes are sampled in prefixes this much smaller than where they may match, since many do not.
constexpr int kLevelsForShapes = 4;

// The share of a prefix that matches, from keys spread evenly over it; none if fewer than `fewest`
// do.
std::optional<double> sampled_share(const Condition& condition, Prefix prefix, std::size_t fewest) {
    constexpr std::size_t kSamples = 16;
    constexpr Key kGoldenRatio = 0x9E3779B97F4A7C15;
    const Key step = (prefix.range().last - prefix.range().first + 2) / kSamples;
    if (step < 2) return std::nullopt;
    std::array<Key, kSamples> keys;
    for (Key i = 0; i < kSamples; ++i)
        keys[i] = (prefix.range().first - 1 + i * step + (i + 1) * kGoldenRatio % (step - 1)) | 1;
    std::array<Verdict, kSamples> verdicts;
    condition.judge_keys(keys.data(), kSamples, verdicts.data());
    const auto matches = kSamples - std::count(verdicts.begin(), verdicts.end(), Verdict::kNo);
    if (matches < fewest) return std::nullopt;
    return static_cast<double>(matches) / kSamples;
}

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

// A prefix, with the bounds that lie within its range.
struct KeyHistogram::Piece {
    double share;
    Prefix prefix;
    const Key* first;
    const Key* end;

    bool operator<(const Piece& other) const { return share < other.share; }
};

// `above` is the first bound that is not below `key`.
double KeyHistogram::share_below(Key key, const Key* above) const {
    if (above == bounds_) return 0;
    if (above == bounds_ + count_) return 1;
    const double within =
        static_cast<double>(key - above[-1]) / static_cast<double>(above[0] - above[-1]);
    return (static_cast<double>(above - bounds_ - 1) + within) / static_cast<double>(count_ - 1);
}

// The prefix's bounds are among those from `first` to `end`.
KeyHistogram::Piece KeyHistogram::piece_of(Prefix prefix, const Key* first, const Key* end) const {
    const KeyRange range = prefix.range();
    if (first != end && end[-1] < range.first) first = end;
    first = std::lower_bound(first, end, range.first);
    end = std::upper_bound(first, end, range.last);
    return {share_below(range.last + 1, end) - share_below(range.first, first), prefix, first, end};
}

KeyHistogram::Piece KeyHistogram::piece_of(Prefix prefix) const {
    return piece_of(prefix, bounds_, bounds_ + count_);
}

// The key of a prefix itself weighs something only if it is common.
double KeyHistogram::share_of_own_key(const Piece& piece, const Condition& condition) const {
    const auto [first, end] = std::equal_range(piece.first, piece.end, piece.prefix.key());
    if (end - first < 2 || condition.judge_key(piece.prefix.key()) == Verdict::kNo) return 0;
    return static_cast<double>(end - first - 1) / static_cast<double>(count_ - 1);
}

// Each bound stands for the keys round it.
double KeyHistogram::share_of_matching_bounds(const Piece& piece,
                                              const Condition& condition) const {
    const auto matches = std::count_if(
        piece.first, piece.end, [&](Key key) { return condition.judge_key(key) != Verdict::kNo; });
    return static_cast<double>(matches) / static_cast<double>(count_);
}

double KeyHistogram::share_matching(const Condition& condition, double negligible) const {
    double settled = 0;
    double in_doubt = 0;
    std::priority_queue<Piece> doubtful;
    const auto weigh = [&](const Piece& piece) {
        if (piece.share <= 0) return;
        const Verdict verdict = condition.judge_range(piece.prefix);
        if (verdict == Verdict::kYes) settled += piece.share;
        if (verdict != Verdict::kMaybe) return;
        in_doubt += piece.share;
        doubtful.push(piece);
    };
    const Extent extent = condition.extent();
    for (const Prefix prefix : starting_prefixes(extent, layout_, kLeafLevel)) {
        const Piece whole = piece_of(prefix);
        if (layout_.main_keys().contains(prefix.key())) {
            weigh(whole);
        } else if (whole.end - whole.first > kFewBounds) {
            weigh(piece_of(condition.extent_in(prefix).prefix.value_or(prefix), whole.first,
                           whole.end));
        } else {
            settled += share_of_matching_bounds(whole, condition);
        }
    }
    for (int level = 0; extent.prefix && level < extent.prefix->level(); ++level) {
        if (layout_.level.value_or(level) == level)
            settled += share_of_own_key(piece_of(extent.prefix->ancestor(level)), condition);
    }
    const auto level_of_matches = [&](Prefix prefix) {
        for (const Prefix section : layout_.others) {
            if (section.contains(prefix))
                return condition.extent_in(section).level + kLevelsForShapes;
        }
        return extent.level;
    };
    for (int splits = 0; splits < kMostSplits && !doubtful.empty(); ++splits) {
        if (in_doubt <= std::max(std::min(settled * kTolerableDoubt, kMostDoubt), 2 * negligible))
            break;
        const Piece piece = doubtful.top();
        doubtful.pop();
        in_doubt -= piece.share;
        settled += share_of_own_key(piece, condition);
        if (piece.prefix.is_leaf()) continue;
        // Within a bucket keys are taken to be spread evenly, and a sample is quicker than splits.
        // No split tells large shapes from small ones, so for them any sample will do.
        const bool is_main = layout_.main_keys().contains(piece.prefix.key());
        if ((!is_main || piece.first == piece.end) &&
            piece.prefix.level() >= level_of_matches(piece.prefix)) {
            if (const std::optional<double> matching =
                    sampled_share(condition, piece.prefix, is_main ? 2 : 0)) {
                settled += piece.share * *matching;
                continue;
            }
        }
        for (const int digit : {0, 1})
            weigh(piece_of(piece.prefix.child(digit), piece.first, piece.end));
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
            total += piece_of(leaf.ancestor(whole)).share * std::exp2(whole - level);
        } else if (closeness_[whole] > 0) {
            const double step = closeness_[std::min(whole + 1, kLeafLevel)] / closeness_[whole];
            total += closeness_[whole] * std::pow(step, level - whole);
        }
    }
    return total / kSamples;
}

double KeyHistogram::count_ancestors(const Condition& condition,
                                     const std::function<int(Key)>& level_at,
                                     double distinct_keys) const {
    const double keys_per_bucket = distinct_keys / static_cast<double>(count_ - 1);
    constexpr std::size_t kBucketsPerLevel = 32;
    double keys_per_prefix = 0;
    double prefixes = 1;
    for (std::size_t i = 1; i < count_; ++i) {
        if (i % kBucketsPerLevel == 1)
            keys_per_prefix = std::ldexp(2, kLeafLevel - level_at(bounds_[i - 1]));
        if (condition.judge_key(bounds_[i - 1]) == Verdict::kNo ||
            condition.judge_key(bounds_[i]) == Verdict::kNo)
            continue;
        prefixes += std::min(static_cast<double>(bounds_[i] - bounds_[i - 1]) / keys_per_prefix,
                             keys_per_bucket);
    }
    return std::min(prefixes, distinct_keys);
}

}  // namespace sfc
