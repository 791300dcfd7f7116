// Both searches, over a sorted vector cut into pages, against brute force.
#include <algorithm>
#include <deque>

#include "core/cell/decode.h"
#include "core/region/cover.h"
#include "core/search/key_histogram.h"
#include "core/search/nearest_search.h"
#include "core/search/range_search.h"
#include "random_regions.h"

namespace sfc {
namespace {

class PagedKeys {
  public:
    PagedKeys(std::vector<Key> keys, std::size_t page_size)
        : keys_(std::move(keys)), page_size_(page_size) {
        std::sort(keys_.begin(), keys_.end());
    }

    const std::vector<Key>& keys() const { return keys_; }
    std::size_t row(const KeyPage& page, std::size_t i) const {
        return page.keys + i - keys_.data();
    }

    KeyPage read(const PageRequest& request) {
        const std::size_t first = find(request.probe) / page_size_ * page_size_;
        const std::size_t end = std::min(first + page_size_, keys_.size());
        const KeyRange own = {first == 0 ? kAllKeys.first : keys_[first - 1] + 1,
                              first + page_size_ > keys_.size() ? kAllKeys.last : keys_[end - 1]};
        KeyPage page = slice(
            {std::max(own.first, request.wanted.first), std::min(own.last, request.wanted.last)},
            first, end);
        page.span = own.last - own.first;
        return page;
    }

    KeyPage read_rest(const KeyPage& page) {
        const std::size_t first = row(page, page.count);
        const Key key = page.unfinished.value_or(0);
        return slice({key, key}, first, std::min(first + page_size_, keys_.size()));
    }

    std::size_t reads = 0;

  private:
    std::size_t find(Key key) const {
        return std::lower_bound(keys_.begin(), keys_.end(), key) - keys_.begin();
    }

    KeyPage slice(KeyRange covered, std::size_t first, std::size_t end) {
        ++reads;
        KeyPage page;
        first = std::max(first, find(covered.first));
        page.keys = keys_.data() + first;
        page.count = std::min(end, find(covered.last + 1)) - first;
        page.covered = covered;
        if (find(covered.last + 1) > end) page.unfinished = keys_[end];
        return page;
    }

    std::vector<Key> keys_;
    std::size_t page_size_;
};

std::vector<std::size_t> search_range(PagedKeys& index, const Condition& condition,
                                      KeyLevel level) {
    std::vector<std::size_t> rows;
    RangeSearch search;
    search.start(condition, level);
    while (const std::optional<PageRequest> request = search.next_request()) {
        KeyPage page = index.read(*request);
        for (const RangeSearch::Run& run : search.match(page)) {
            for (std::size_t i = run.begin; i < run.end; ++i) rows.push_back(index.row(page, i));
        }
        while (page.unfinished && condition.judge_key(Cell(*page.unfinished)) != Verdict::kNo) {
            page = index.read_rest(page);
            for (std::size_t i = 0; i < page.count; ++i) rows.push_back(index.row(page, i));
        }
    }
    return rows;
}

std::vector<std::size_t> search_nearest(PagedKeys& index, const Target& target,
                                        const Condition& condition, KeyLevel level,
                                        std::size_t limit) {
    using Kind = NearestSearch::Step::Kind;
    std::vector<std::size_t> rows;
    std::deque<KeyPage> pages;
    std::size_t spent = 0;
    NearestSearch search;
    search.start(target, condition, level);
    while (rows.size() < limit) {
        const NearestSearch::Step step = search.next();
        while (KeyPage* page = search.take_spent_page()) {
            *page = {};
            ++spent;
        }
        if (step.kind == Kind::kDone) {
            EXPECT_EQ(spent, pages.size());
            break;
        }
        if (step.kind == Kind::kReadPage)
            search.add_page(pages.emplace_back(index.read(step.request)));
        if (step.kind == Kind::kReadRest)
            search.add_page(pages.emplace_back(index.read_rest(*step.page)));
        for (std::size_t i = step.begin; i < step.end; ++i)
            rows.push_back(index.row(*step.page, i));
    }
    return rows;
}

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
        if (kind >= 6) {
            auto junction = std::make_unique<Junction>(static_cast<Junction::Kind>(kind - 6));
            junction->add(some_condition(depth + 1));
            junction->add(some_condition(depth + 1));
            return *conditions_.emplace_back(std::move(junction));
        }
        const Cell cell = encode(some_place()).ancestor(random_.level());
        if (kind == 5) {
            const auto test = static_cast<HierarchyCondition::Test>(random_.below(3));
            return *conditions_.emplace_back(std::make_unique<HierarchyCondition>(cell, test));
        }
        const double size =
            random_.below(3) == 0 ? random_.between(0.1, 3.3) : random_.log_between(1e-8, 1);
        auto test = static_cast<RegionCondition::Test>(random_.below(3));
        if (kind == 4) {
            regions_.push_back(
                std::make_unique<Circle>(Target(cell), random_.below(4) * size * 2e6));
            test = RegionCondition::Test::kTouches;
        } else {
            regions_.push_back(random_region(random_, some_place(), size).region);
        }
        return *conditions_.emplace_back(std::make_unique<RegionCondition>(*regions_.back(), test));
    }

    std::vector<std::size_t> brute_force(const Condition& condition) const {
        std::vector<std::size_t> rows;
        for (std::size_t i = 0; i < index_.keys().size(); ++i) {
            if (condition.judge_key(Cell(index_.keys()[i])) != Verdict::kNo) rows.push_back(i);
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
        const std::vector<std::size_t> rows = search_range(index_, condition, level());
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
        const Target target =
            round % 3 == 0
                ? Target(encode(place).ancestor(round % 4 == 0 ? kLeafLevel : random_.level()))
                : Target(place);
        std::vector<std::size_t> rows =
            search_nearest(index_, target, condition, level(), SIZE_MAX);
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
        const KeyLevel known = level();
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
        const Circle circle(Target(random.near({10, 50}, 0.03)), 500);
        search_range(index, RegionCondition(circle, RegionCondition::Test::kTouches), kLeafLevel);
    }
    EXPECT_LT(std::exchange(index.reads, 0), 260U);
    for (const LonLat from : {LonLat{10, 50}, LonLat{-140, -30}}) {
        for (int i = 0; i < 200; ++i) {
            search_nearest(index, Target(random.near(from, 0.03)),
                           ConstantCondition::of(Verdict::kYes), kLeafLevel, 1);
        }
        EXPECT_LT(std::exchange(index.reads, 0), from.lat > 0 ? 260U : 1400U);
    }
}

TEST(KeyHistogram, FollowsTheData) {
    Random random(10);
    PagedKeys index(keys_around(random, {10, 50}, 0.05, 20000), 360);
    std::vector<Key> bounds;
    for (std::size_t i = 0; i < index.keys().size(); i += 20) bounds.push_back(index.keys()[i]);
    const KeyHistogram histogram(bounds.data(), bounds.size());
    for (int i = 0; i < 50; ++i) {
        const Circle circle(Target(random.near({10, 50}, 0.02)), random.between(5e4, 5e5));
        const RegionCondition condition(circle, RegionCondition::Test::kTouches);
        const double share =
            static_cast<double>(search_range(index, condition, kLeafLevel).size()) / 20000;
        EXPECT_NEAR(histogram.share_matching(condition) / share, 1, 0.3);
    }
    const Circle ocean(Target(LonLat{-140, -30}), 5e5);
    EXPECT_LT(histogram.share_matching(RegionCondition(ocean, RegionCondition::Test::kTouches)),
              1e-5);
}

}  // namespace
}  // namespace sfc
