// Both searches over cells, against brute force.
#include <algorithm>

#include "core/cell/decode.h"
#include "core/region/cell_condition.h"
#include "core/region/cell_metric.h"
#include "core/search/key_histogram.h"
#include "core/search/key_ranges.h"
#include "core/search/union.h"
#include "paged_keys.h"
#include "random_regions.h"

namespace sfc {
namespace {

enum class Data { kUniform, kClustered, kGridded, kMixedLevels, kCoarse };

class Search : public ::testing::TestWithParam<Data> {
  protected:
    Search() : random_(static_cast<int>(GetParam())), index_(make_keys(), 23) {}

    KeyLevel level() {
        if (GetParam() == Data::kMixedLevels || random_.below(3) == 0) return std::nullopt;
        return GetParam() == Data::kCoarse ? 12 : kLeafLevel;
    }

    Cell some_key() { return Cell(index_.keys()[random_.below(index_.keys().size())]); }

    LonLat some_place() {
        return random_.below(2) == 0 ? random_.awkward_position() : decode(some_key());
    }

    // The parts stay alive until the test ends.
    const Condition& some_condition(int depth = 0) {
        const std::uint64_t kind = random_.below(depth < 2 ? 8 : 6);
        if (kind == 6) {
            auto all = std::make_unique<Intersection>();
            all->add(some_condition(depth + 1));
            all->add(some_condition(depth + 1));
            return *conditions_.emplace_back(std::move(all));
        }
        if (kind == 7) {
            // Some have enough parts to be divided among prefixes.
            auto any = std::make_unique<Union>(cell_layout());
            const int parts = random_.below(3) == 0 ? 12 : 2;
            for (int i = 0; i < parts; ++i) any->add(some_condition(parts > 2 ? 2 : depth + 1));
            return *conditions_.emplace_back(std::move(any));
        }
        const Cell cell = encode(some_place()).ancestor(random_.level());
        if (kind == 5) {
            const auto test = static_cast<HierarchyCondition::Test>(random_.below(3));
            return *conditions_.emplace_back(
                std::make_unique<HierarchyCondition>(cell.prefix(), test));
        }
        const double size =
            random_.below(3) == 0 ? random_.between(0.1, 3.3) : random_.log_between(1e-8, 1);
        auto test = static_cast<CellCondition::Test>(random_.below(3));
        if (kind == 4) {
            regions_.push_back(
                std::make_unique<Circle>(Origin(cell), random_.below(4) * size * 2e6));
            test = CellCondition::Test::kTouches;
        } else {
            regions_.push_back(random_region(random_, some_place(), size).region);
        }
        return *conditions_.emplace_back(std::make_unique<CellCondition>(*regions_.back(), test));
    }

    std::vector<std::size_t> brute_force(const Condition& condition) const {
        std::vector<std::size_t> rows;
        for (std::size_t i = 0; i < index_.keys().size(); ++i) {
            if (condition.judge_key(index_.keys()[i]) != Verdict::kNo) rows.push_back(i);
        }
        return rows;
    }

    Random random_;
    PagedKeys index_;

  private:
    std::vector<Key> make_keys() {
        std::vector<Key> keys;
        LonLat hub = {};
        while (keys.size() < 2500) {
            if (random_.below(100) == 0) hub = random_.awkward_position();
            Cell cell = encode(random_.near(hub, random_.log_between(1e-10, 0.3)));
            if (GetParam() == Data::kUniform) cell = encode(random_.position());
            if (GetParam() == Data::kGridded) {
                cell = encode({7.5 * static_cast<double>(random_.below(49)) - 180,
                               7.5 * static_cast<double>(random_.below(25)) - 90});
            }
            if (GetParam() == Data::kMixedLevels) cell = cell.ancestor(random_.level());
            if (GetParam() == Data::kCoarse) cell = cell.ancestor(12);
            keys.insert(keys.end(), random_.below(300) == 0 ? 70 : 1, cell.key());
        }
        return keys;
    }

    std::vector<std::unique_ptr<Region>> regions_;
    std::vector<std::unique_ptr<Condition>> conditions_;
};

TEST_P(Search, RangeFindsExactlyTheMatchingRows) {
    std::size_t found = 0;
    for (int round = 0; round < 400; ++round) {
        const Condition& condition = some_condition();
        const std::vector<std::size_t> rows = search_range(index_, condition, cell_layout(level()));
        ASSERT_EQ(rows, brute_force(condition)) << round;
        found += rows.size();
    }
    EXPECT_GT(found, 10000U);
}

TEST_P(Search, NearestFindsEveryMatchingRowInOrder) {
    for (int round = 0; round < 120; ++round) {
        const Condition& condition =
            round % 2 == 0 ? some_condition() : ConstantCondition::of(Verdict::kYes);
        const LonLat place = round % 5 == 0 ? to_lon_lat(-center_of(some_key())) : some_place();
        const Origin target =
            round % 3 == 0
                ? Origin(encode(place).ancestor(round % 4 == 0 ? kLeafLevel : random_.level()))
                : Origin(place);
        std::vector<std::size_t> rows =
            search_nearest(index_, CellMetric(target), condition, cell_layout(level()), SIZE_MAX);
        double last = 0;
        for (const std::size_t row : rows) {
            const double metres = target.distance_to(Cell(index_.keys()[row])).metres();
            ASSERT_GE(metres, last) << round;
            last = metres;
        }
        std::sort(rows.begin(), rows.end());
        ASSERT_EQ(rows, brute_force(condition)) << round;
    }
}

TEST_P(Search, PruningKeepsEveryMatchingKey) {
    int pruned = 0;
    for (int round = 0; round < 200; ++round) {
        const Condition& condition = some_condition();
        const KeyLayout known = cell_layout(level());
        const std::vector<KeyRange> ranges = matching_ranges(condition, known, 4);
        ASSERT_LE(ranges.size(), 4U);
        const std::pair<Key, Key> ends = std::minmax(some_key().key(), some_key().key());
        const KeyRange partition = {ends.first, ends.second};
        const bool is_kept = may_match_within(condition, known, partition);
        pruned += is_kept ? 0 : 1;
        for (const std::size_t row : brute_force(condition)) {
            const Key key = index_.keys()[row];
            ASSERT_TRUE(std::any_of(ranges.begin(), ranges.end(),
                                    [key](KeyRange r) { return r.contains(key); }));
            ASSERT_TRUE(is_kept || !partition.contains(key));
        }
    }
    EXPECT_GT(pruned, 30);
}

INSTANTIATE_TEST_SUITE_P(, Search,
                         ::testing::Values(Data::kUniform, Data::kClustered, Data::kGridded,
                                           Data::kMixedLevels, Data::kCoarse));

std::vector<Key> keys_around(Random& random, LonLat center, double radians, std::size_t count) {
    std::vector<Key> keys(count);
    for (Key& key : keys) key = encode(random.near(center, radians)).key();
    return keys;
}

TEST(SearchCost, SmallQueriesReadFewPages) {
    Random random(9);
    PagedKeys index(keys_around(random, {10, 50}, 0.05, 100000), 360);
    for (int i = 0; i < 200; ++i) {
        const Circle circle(Origin(random.near({10, 50}, 0.03)), 500);
        search_range(index, CellCondition(circle, CellCondition::Test::kTouches),
                     cell_layout(kLeafLevel));
    }
    EXPECT_LT(std::exchange(index.reads, 0), 260U);
    for (const LonLat from : {LonLat{10, 50}, LonLat{-140, -30}}) {
        for (int i = 0; i < 200; ++i) {
            search_nearest(index, CellMetric(Origin(random.near(from, 0.03))),
                           ConstantCondition::of(Verdict::kYes), cell_layout(kLeafLevel), 1);
        }
        EXPECT_LT(std::exchange(index.reads, 0), from.lat > 0 ? 260U : 1400U);
    }
}

TEST(KeyHistogram, FollowsTheData) {
    Random random(10);
    PagedKeys index(keys_around(random, {10, 50}, 0.05, 20000), 360);
    std::vector<Key> bounds;
    for (std::size_t i = 0; i < index.keys().size(); i += 20) bounds.push_back(index.keys()[i]);
    const KeyHistogram histogram({bounds.data(), bounds.size()}, cell_layout());
    for (int i = 0; i < 50; ++i) {
        const Circle circle(Origin(random.near({10, 50}, 0.02)), random.between(5e4, 5e5));
        const CellCondition condition(circle, CellCondition::Test::kTouches);
        const double share =
            static_cast<double>(search_range(index, condition, cell_layout(kLeafLevel)).size()) /
            20000;
        EXPECT_NEAR(histogram.share_matching(condition) / share, 1, 0.3);
    }
    const Circle ocean(Origin(LonLat{-140, -30}), 5e5);
    EXPECT_LT(histogram.share_matching(CellCondition(ocean, CellCondition::Test::kTouches)), 1e-5);
}

TEST(KeyHistogram, GoesByAreaWithinABucket) {
    Random random(11);
    const KeyHistogram even({}, cell_layout());
    for (int i = 0; i < 200; ++i) {
        const double metres = random.log_between(1, 1e5);
        const Circle circle(Origin(random.near({10, 50}, 1)), metres);
        const double share =
            even.share_matching(CellCondition(circle, CellCondition::Test::kTouches));
        EXPECT_NEAR(std::log(share / std::pow(metres / kEarthRadius / 2, 2)), 0, std::log(2));
    }
}

}  // namespace
}  // namespace sfc
