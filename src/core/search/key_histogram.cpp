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

// Refining stops once the prefixes in doubt hold no more than what is settled. Counting half of
// them is then wrong by a factor of 1.5 at the very most. A query of more than so many times a few
// rows has time for a better estimate, down to the least doubt.
constexpr double kRowsWorthRefining = 40;
constexpr double kLeastDoubt = 0.1;

// For a large share of all keys, such a factor would decide between an index and a sequential scan.
constexpr double kMostDoubt = 0.1;

// The keys of a section with no more bounds than this are far from being spread evenly between
// them.
constexpr int kFewBounds = kKeyBatch;

// A guess from geometry alone is trusted as much as so many bounds.
constexpr double kBoundsWorthAGuess = 8;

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

// One estimate under way: the share that is known to match, and the prefixes that are in doubt.
class KeyHistogram::Tally {
  public:
    Tally(const KeyHistogram& histogram, const Condition& condition)
        : histogram_(histogram), layout_(histogram.layout_), condition_(condition) {}

    void add_main_section() {
        const Extent extent = condition_.extent();
        main_level_ = extent.level;
        for (int i = 0; !extent.prefix && i < layout_.root_count; ++i)
            weigh(histogram_.piece_of(layout_.root(i)));
        if (!extent.prefix) return;
        weigh(histogram_.piece_of(*extent.prefix));
        for (int level = 0; level < extent.prefix->level(); ++level) {
            if (layout_.level.value_or(level) == level)
                add_own_key(histogram_.piece_of(extent.prefix->ancestor(level)));
        }
    }

    // If matches have no one place, as those of a size do not, only real keys tell how many there
    // are.
    void add_section(const Piece& whole) {
        const bool has_many = whole.end - whole.first > kFewBounds;
        const Patch patch = has_many ? condition_.patch_in(whole.prefix) : Patch();
        if (patch.count > 0) return add_patch(patch, whole);
        const Extent extent = has_many ? condition_.extent_in(whole.prefix) : Extent();
        if (extent.prefix || extent.level > 0) {
            weigh(
                histogram_.piece_of(extent.prefix.value_or(whole.prefix), whole.first, whole.end));
        } else {
            settled_ += matching_bounds(whole) / static_cast<double>(histogram_.count_);
        }
    }

    void refine(double negligible) {
        for (int splits = 0; splits < kMostSplits && !doubtful_.empty(); ++splits) {
            const double rows = negligible > 0 ? settled_ / negligible : 0;
            const double tolerance = std::clamp(kRowsWorthRefining / (rows + 1), kLeastDoubt, 1.0);
            if (in_doubt_ <= std::max(std::min(settled_ * tolerance, kMostDoubt), 2 * negligible))
                return;
            const Piece piece = doubtful_.top();
            doubtful_.pop();
            in_doubt_ -= piece.share;
            add_own_key(piece);
            if (piece.prefix.is_leaf() || settle_by_sample(piece)) continue;
            for (const int digit : {0, 1})
                weigh(histogram_.piece_of(piece.prefix.child(digit), piece.first, piece.end));
        }
    }

    // Of a prefix that is still in doubt, half is taken to match unless its bounds say otherwise.
    double finish() {
        for (; !doubtful_.empty(); doubtful_.pop()) {
            const Piece& piece = doubtful_.top();
            if (piece.end - piece.first < 2) break;
            in_doubt_ -= piece.share;
            settled_ += piece.share * (matching_bounds(piece) + 0.5) /
                        static_cast<double>(piece.end - piece.first + 1);
        }
        return std::clamp(settled_ + in_doubt_ / 2, 0.0, 1.0);
    }

  private:
    // Each bound stands for the keys round it. Of many, only some are judged.
    double matching_bounds(const Piece& piece) const {
        const std::size_t all = piece.end - piece.first;
        const std::size_t count = std::min(all, kKeyBatch);
        if (count == 0) return 0;
        std::array<Key, kKeyBatch> keys;
        for (std::size_t i = 0; i < count; ++i)
            keys[i] = piece.first[(2 * i + 1) * all / (2 * count)];
        std::array<Verdict, kKeyBatch> verdicts;
        condition_.judge_keys(keys.data(), count, verdicts.data());
        const auto misses = std::count(verdicts.begin(), verdicts.begin() + count, Verdict::kNo);
        return static_cast<double>((count - misses) * all) / static_cast<double>(count);
    }

    void weigh(const Piece& piece) {
        if (piece.share <= 0) return;
        const Verdict verdict = condition_.judge_range(piece.prefix);
        if (verdict == Verdict::kYes) settled_ += piece.share;
        if (verdict != Verdict::kMaybe) return;
        in_doubt_ += piece.share;
        doubtful_.push(piece);
    }

    void add_own_key(const Piece& piece) {
        settled_ += histogram_.share_of_own_key(piece, condition_);
    }

    // The bounds in a patch correct the guess that its keys are spread evenly. Splits are worth
    // their time only if many of them match.
    void add_patch(const Patch& patch, const Piece& whole) {
        std::array<Piece, std::tuple_size_v<decltype(patch.prefixes)>> pieces;
        std::ptrdiff_t bounds = 0;
        double share = 0;
        for (std::size_t i = 0; i < patch.count; ++i) {
            pieces[i] = histogram_.piece_of(patch.prefixes[i],
                                            i > 0 ? pieces[i - 1].end : whole.first, whole.end);
            bounds += pieces[i].end - pieces[i].first;
            share += pieces[i].share;
        }
        double matches = kBoundsWorthAGuess * patch.fill;
        for (std::size_t i = 0; i < patch.count; ++i) matches += matching_bounds(pieces[i]);
        if (matches <= kFewBounds)
            settled_ += share * matches / (static_cast<double>(bounds) + kBoundsWorthAGuess);
        for (std::size_t i = 0; matches > kFewBounds && i < patch.count; ++i) weigh(pieces[i]);
    }

    // Within a bucket keys are taken to be spread evenly, and a sample is quicker than splits.
    // No split tells large shapes from small ones, so for them any sample will do.
    bool settle_by_sample(const Piece& piece) {
        const bool is_main = layout_.main_keys().contains(piece.prefix.key());
        if (is_main ? piece.first != piece.end || piece.prefix.level() < main_level_
                    : piece.prefix.level() < level_for_shapes(piece.prefix)) {
            return false;
        }
        const std::optional<double> matching =
            sampled_share(condition_, piece.prefix, is_main ? 2 : 0);
        if (matching) settled_ += piece.share * *matching;
        return matching.has_value();
    }

    int level_for_shapes(Prefix prefix) {
        const Prefix* section =
            std::find_if(layout_.others.begin(), layout_.others.end(),
                         [prefix](Prefix each) { return each.contains(prefix); });
        std::optional<int>& level = section_levels_.at(section - layout_.others.begin());
        if (!level) level = condition_.extent_in(*section).level + kLevelsForShapes;
        return *level;
    }

    const KeyHistogram& histogram_;
    const KeyLayout& layout_;
    const Condition& condition_;
    int main_level_ = 0;
    std::array<std::optional<int>, KeyLayout::kMostSections> section_levels_;
    double settled_ = 0;
    double in_doubt_ = 0;
    std::priority_queue<Piece> doubtful_;
};

double KeyHistogram::share_matching(const Condition& condition, double negligible) const {
    Tally tally(*this, condition);
    if (bounds_[0] <= layout_.main_keys().last) tally.add_main_section();
    const Key* next = bounds_;
    for (const Prefix section : layout_.others) {
        if (next == bounds_ + count_ || *next > section.range().last) continue;
        const Piece whole = piece_of(section, next, bounds_ + count_);
        tally.add_section(whole);
        next = whole.end;
    }
    tally.refine(negligible);
    return tally.finish();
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
