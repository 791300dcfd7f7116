// The searches know nothing of the sphere. Here keys are intervals on a line: points in the main
// section, and longer ones in a section for each length.
#include <array>
#include <cmath>

#include "core/search/key_ranges.h"
#include "paged_keys.h"
#include "support.h"

namespace sfc {
namespace {

constexpr int kPointRoot = 17;
constexpr std::array<Prefix, 2> kSections = {Prefix::at(0, 20), Prefix::at(0, 30)};
constexpr KeyLayout kLayout = {kPointRoot, 1, kLeafLevel, {kSections.data(), kSections.size()}};

// The line runs from 0 to 1. A key has an interval's start, and its root gives the length.
double start_of(Key key) { return std::ldexp(static_cast<double>(key << 5), -64); }
double length_of(int root) { return root == kPointRoot ? 0 : root == 20 ? 0.001 : 0.05; }
Key key_of(int root, double start) {
    return Key(root) << kRootShift | static_cast<Key>(std::ldexp(start, kRootShift)) | 1;
}

double gap_between(Prefix prefix, double low, double high) {
    const double first = start_of(prefix.range().first);
    const double last = start_of(prefix.range().last) + length_of(prefix.root());
    return std::max({0.0, first - high, low - last});
}

struct Overlap final : Condition {
    Overlap(double low, double high) : low(low), high(high) {}

    Verdict judge_key(Key key) const override { return judge_range(Prefix(key)); }
    Verdict judge_range(Prefix prefix) const override {
        return gap_between(prefix, low, high) > 0 ? Verdict::kNo : Verdict::kMaybe;
    }
    Extent extent() const override {
        return {common_ancestor(Prefix(key_of(kPointRoot, low)), Prefix(key_of(kPointRoot, high))),
                10};
    }
    Extent extent_in(Prefix section) const override {
        const int root = section.root();
        return {common_ancestor(Prefix(key_of(root, std::max(low - length_of(root), 0.0))),
                                Prefix(key_of(root, high))),
                10};
    }

    double low;
    double high;
};

struct FromPoint final : Metric {
    explicit FromPoint(double x) : x(x) {}

    Key home() const override { return key_of(kPointRoot, x); }
    Key nearest_leaf(Prefix prefix) const override { return key_of(prefix.root(), x); }
    double bound_within(Prefix prefix) const override { return gap_between(prefix, x, x); }
    double bound_outside(Prefix prefix) const override {
        const KeyRange keys = prefix.range();
        return std::max(0.0, std::min(x - start_of(keys.first) - length_of(prefix.root()),
                                      start_of(keys.last) - x));
    }
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override {
        for (std::size_t i = 0; i < count; ++i) bounds[i] = bound_within(Prefix(keys[i]));
    }

    double x;
};

PagedKeys intervals(Random& random) {
    std::vector<Key> keys(20000);
    for (Key& key : keys) {
        const std::uint64_t kind = random.below(200);
        key = key_of(kind == 0 ? 30 : kind < 20 ? 20 : kPointRoot, random.between(0, 0.99));
    }
    return {keys, 50};
}

TEST(Sections, RangeFindsEveryLengthInFewPages) {
    Random random(1);
    PagedKeys index = intervals(random);
    for (int round = 0; round < 200; ++round) {
        const double low = random.between(0, 0.9);
        const Overlap window(low, low + 0.001);
        const std::vector<KeyRange> ranges = matching_ranges(window, kLayout, 4);
        std::vector<std::size_t> wanted;
        for (std::size_t i = 0; i < index.keys().size(); ++i) {
            const Key key = index.keys()[i];
            if (window.judge_key(key) == Verdict::kNo) continue;
            wanted.push_back(i);
            ASSERT_TRUE(may_match_within(window, kLayout, {key, key}));
            ASSERT_TRUE(std::any_of(ranges.begin(), ranges.end(),
                                    [key](KeyRange range) { return range.contains(key); }));
        }
        ASSERT_GT(wanted.size(), 5U);
        ASSERT_EQ(search_range(index, window, kLayout), wanted);
    }
    EXPECT_LT(index.reads, 200U * 5);
}

TEST(Sections, NearestMergesEveryLength) {
    Random random(2);
    PagedKeys index = intervals(random);
    for (int round = 0; round < 50; ++round) {
        const FromPoint origin(random.between(0, 0.99));
        std::vector<double> wanted;
        for (const Key key : index.keys()) wanted.push_back(origin.exact_bound(key));
        std::sort(wanted.begin(), wanted.end());
        const std::vector<std::size_t> rows =
            search_nearest(index, origin, ConstantCondition::of(Verdict::kYes), kLayout, 40);
        ASSERT_GE(rows.size(), 40U);
        for (std::size_t i = 0; i < rows.size(); ++i)
            ASSERT_EQ(origin.exact_bound(index.keys()[rows[i]]), wanted[i]);
    }
    EXPECT_LT(index.reads, 50U * 8);
}

TEST(Sections, AnUnknownMetricFindsEveryKey) {
    Random random(3);
    PagedKeys index = intervals(random);
    std::vector<std::size_t> rows = search_nearest(
        index, Metric::unknown(), ConstantCondition::of(Verdict::kYes), kLayout, SIZE_MAX);
    std::sort(rows.begin(), rows.end());
    EXPECT_EQ(std::unique(rows.begin(), rows.end()) - rows.begin(), 20000);
    EXPECT_EQ(rows.size(), 20000U);
}

}  // namespace
}  // namespace sfc
