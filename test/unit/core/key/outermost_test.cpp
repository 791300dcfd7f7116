// The searches for the rows that decide an extent, against the rows themselves.
#include "core/key/plane/outermost.h"

#include "core/key/layout.h"
#include "paged_keys.h"
#include "random_planes.h"

namespace sfc {
namespace {

// Points, boxes of both formats, and the two fixed keys, which sort last and have no row here.
class Outermost : public ::testing::TestWithParam<double> {
  protected:
    Outermost() : random_(1), index_(make_keys(), 20) {}

    const KeyLayout layout_ = layout_of(kPlane, KeyVersion::kFine);
    Random random_;
    std::vector<Rect> rows_;
    PagedKeys index_;

  private:
    std::vector<Key> make_keys() {
        std::vector<std::pair<Key, Rect>> keyed;
        for (int i = 0; i < 3000; ++i) {
            const Vec2 p = awkward_point(random_, GetParam());
            const Rect box = Rect::at(p).grown(GetParam() * random_.log_between(1e-7, 0.1));
            keyed.push_back(i % 10 == 0   ? std::pair(plane_key(box), box)
                            : i % 10 == 1 ? std::pair(fine_plane_key(box), box)
                                          : std::pair(plane_key(p), Rect::at(p)));
        }
        std::sort(keyed.begin(), keyed.end(), [](auto& a, auto& b) { return a.first < b.first; });
        std::vector<Key> keys = {kPlane.unbounded_key(), kPlane.empty_key()};
        for (const auto& [key, row] : keyed) {
            keys.push_back(key);
            rows_.push_back(row);
        }
        return keys;
    }
};

TEST_P(Outermost, FindsWhatSticksOutOfAGrowingBox) {
    BeyondBox beyond;
    Rect box;
    std::vector<std::size_t> found = search_range(index_, beyond, layout_);
    ASSERT_EQ(found.size(), rows_.size());
    for (std::size_t round = 0; round < rows_.size(); ++round) {
        const Rect row = rows_[round * 997 % rows_.size()];
        ASSERT_EQ(beyond.include(row), !box.contains(row));
        if (box.contains(row)) continue;
        box = box.joined(row);
        found = search_range(index_, beyond, layout_);
        for (std::size_t i = 0; i < rows_.size(); ++i)
            ASSERT_TRUE(box.contains(rows_[i]) ||
                        std::binary_search(found.begin(), found.end(), i));
    }
    EXPECT_LT(found.size(), rows_.size() / 10);
}

TEST_P(Outermost, FindsThePlacelessRowAlone) {
    EXPECT_EQ(search_range(index_, Placeless(), layout_), std::vector{rows_.size()});
}

TEST_P(Outermost, TakesKeysFromEachSideInwards) {
    for (const Side side : kSides) {
        const auto inwards = [side](const Rect& r) {
            return std::array{r.low.x, -r.high.x, r.low.y, -r.high.y}[static_cast<int>(side)];
        };
        const std::vector<std::size_t> order =
            search_nearest(index_, FromSide::of(side), BeyondBox(), layout_, SIZE_MAX);
        ASSERT_EQ(order.size(), rows_.size());
        double last = -INFINITY;
        for (const std::size_t i : order) {
            const double next = inwards(zone_of(Prefix(index_.keys()[i])).bounds);
            ASSERT_LE(last, next + 1e-12 * std::abs(next));
            last = next;
        }
    }
}

TEST_P(Outermost, GivesTheKeysThatItHasOnceItStopsReading) {
    using Kind = NearestSearch::Step::Kind;
    const ConstantCondition& all = ConstantCondition::of(Verdict::kYes);
    for (const std::size_t most_pages : {0, 1, 9, 40}) {
        NearestSearch search;
        search.start(FromSide::of(Side::kEast), all, layout_);
        std::deque<KeyPage> pages;
        std::size_t read = 0;
        std::size_t given = 0;
        for (NearestSearch::Step step{}; (step = search.next()).kind != Kind::kDone;) {
            if (step.kind == Kind::kRows) {
                given += step.end - step.begin;
            } else if (pages.size() == most_pages) {
                search.stop_reading();
            } else {
                read +=
                    pages
                        .emplace_back(step.kind == Kind::kReadPage ? index_.read(step.request)
                                                                   : index_.read_rest(*step.page))
                        .count;
                search.add_page(pages.back());
            }
        }
        EXPECT_EQ(given, read);
        std::size_t spent = 0;
        while (search.take_spent_page() != nullptr) ++spent;
        EXPECT_EQ(spent, most_pages);
    }
}

INSTANTIATE_TEST_SUITE_P(Scales, Outermost, ::testing::Values(1e-9, 180.0, 2e7));

}  // namespace
}  // namespace sfc
