// Both searches over keys in the plane, against the rows themselves.
#include "core/key/layout.h"
#include "core/key/plane/search.h"

#include "core/lonlat/map_on_globe.h"
#include "core/search/union.h"
#include "core/sphere/arc.h"
#include "paged_keys.h"
#include "random_planes.h"

namespace sfc {
namespace {

// Points, and a few boxes, with their keys in the same order.
class PlaneSearch : public ::testing::TestWithParam<double> {
  protected:
    PlaneSearch() : random_(1), index_(make_keys(), 40) {}

    Vec2 some_place() {
        return random_.below(3) == 0 ? awkward_point(random_, GetParam())
                                     : rows_[random_.below(rows_.size())].low;
    }

    // Every row that passes is found, and every row that is accepted passes.
    template <typename Passes>
    std::size_t check_search(const Condition& condition, Passes passes) {
        const std::vector<std::size_t> found = search_range(index_, condition, layout_of(kPlane));
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (passes(rows_[i])) {
                EXPECT_TRUE(std::binary_search(found.begin(), found.end(), i)) << i;
            } else {
                EXPECT_NE(condition.judge_key(index_.keys()[i]), Verdict::kYes) << i;
            }
        }
        return found.size();
    }

    // A bound holds for its own row and all later ones, and the first rows come soon.
    template <typename Measure>
    void check_order(const Metric& metric, Measure measure) {
        const std::vector<std::size_t> order =
            search_nearest(index_, metric, ConstantCondition::of(Verdict::kYes), layout_of(kPlane),
                           SIZE_MAX, &bounds_);
        ASSERT_EQ(order.size(), rows_.size());
        double least_later = INFINITY;
        for (std::size_t n = order.size(); n-- > 0;) {
            const double distance = measure(rows_[order[n]]);
            least_later = std::min(least_later, distance);
            const DistanceRange range = metric.row_distance(index_.keys()[order[n]], bounds_[n]);
            ASSERT_TRUE(range.least <= Distance(least_later) && Distance(distance) <= range.most)
                << n;
        }
    }

    Random random_;
    std::vector<Rect> rows_;
    PagedKeys index_;
    std::vector<double> bounds_;

  private:
    std::vector<Key> make_keys() {
        std::vector<std::pair<Key, Rect>> keyed;
        for (int i = 0; i < 3000; ++i) {
            const Vec2 p = awkward_point(random_, GetParam());
            const Rect box = Rect::at(p).grown(GetParam() * random_.log_between(1e-7, 0.1));
            keyed.push_back(i % 20 == 0 ? std::pair(plane_key(box), box)
                                        : std::pair(plane_key(p), Rect::at(p)));
        }
        std::sort(keyed.begin(), keyed.end(), [](auto& a, auto& b) { return a.first < b.first; });
        std::vector<Key> keys;
        for (const auto& [key, row] : keyed) {
            keys.push_back(key);
            rows_.push_back(row);
        }
        return keys;
    }
};

TEST_P(PlaneSearch, FindsWhatMeetsAWindowOrADisc) {
    std::size_t found = 0;
    for (int round = 0; round < 150; ++round) {
        const Vec2 center = some_place();
        const double radius = round % 5 == 0 ? 0 : GetParam() * random_.log_between(1e-6, 0.2);
        const Rect rect = Rect::at(center).joined(Rect::at(point_near(random_, center, radius)));
        found += check_search(PlaneCondition(Window(rect, rect)),
                              [&](const Rect& row) { return row.meets(rect); });
        found += check_search(PlaneCondition(Disc(center, radius)),
                              [&](const Rect& row) { return row.gap(Rect::at(center)) <= radius; });
    }
    EXPECT_LT(found, 300U * 100);
    EXPECT_LT(index_.reads, 300U * 15);
}

TEST_P(PlaneSearch, FindsWhatMeetsAnyOfManyDiscs) {
    std::deque<Disc> discs;
    std::deque<PlaneCondition> parts;
    std::vector<Vec2> centers;
    Union any(layout_of(kPlane));
    const double radius = GetParam() / 1000;
    for (int i = 0; i < 200; ++i)
        any.add(parts.emplace_back(discs.emplace_back(centers.emplace_back(some_place()), radius)));
    const std::size_t found = check_search(any, [&](const Rect& row) {
        return std::any_of(centers.begin(), centers.end(),
                           [&](Vec2 c) { return row.gap(Rect::at(c)) <= radius; });
    });
    EXPECT_GT(found, 100U);
    EXPECT_LT(found, 1500U);
}

TEST_P(PlaneSearch, OrdersByDistanceFromAPointOrAShape) {
    for (int round = 0; round < 20; ++round) {
        const Vec2 p = round == 0 ? Vec2{GetParam() * 1e3, 0} : some_place();
        check_order(PlaneMetric(PointOrigin(p)),
                    [&](const Rect& row) { return row.gap(Rect::at(p)); });
        const Rect rect = Rect::at(p).grown(GetParam() / 50);
        const auto from_rect = [&](const Rect& row) { return row.gap(rect); };
        check_order(PlaneMetric(RectOrigin(rect)), from_rect);
        const auto [low, high] = rect;
        const Shape square = {Shape::Type::kPolygon,
                              0,
                              {{Shape::Role::kShell,
                                {{low.x, low.y},
                                 {high.x, low.y},
                                 {high.x, high.y},
                                 {low.x, high.y},
                                 {low.x, low.y}}}}};
        check_order(PlaneMetric(ShapeOrigin(square)), from_rect);
    }
}

INSTANTIATE_TEST_SUITE_P(, PlaneSearch, ::testing::Values(1e-30, 1.0, 180.0, 2e7, 1e30));

TEST(LonLatOrigin, BoundsTheDistanceToEveryPointOfARectangle) {
    Random random(3);
    for (int i = 0; i < 50000; ++i) {
        const LonLat from = random.awkward_position();
        const LonLatOrigin origin(from, 1, 1, 1e-12);
        const Vec2 p = awkward_point(random, i % 2 == 0 ? 90 : 900);
        const double size = random.log_between(1e-6, 300);
        const Rect rect = Rect::at(p)
                              .joined(Rect::at(point_near(random, p, size)))
                              .joined(Rect::at(point_near(random, p, size)));
        const double lat = std::remainder(p.y, 360);
        const LonLat folded = {std::remainder(p.x, 360),
                               std::abs(lat) > 90 ? std::copysign(180, lat) - lat : lat};
        const double angle = Arc::between(to_vector(from), to_vector(folded)).radians();
        ASSERT_LE(origin.least(rect, Rows::kPoints), angle) << i;
        ASSERT_GE(origin.most(rect), angle) << i;
        ASSERT_NEAR(origin.least(Rect::at(p), Rows::kPoints), angle, 1e-6);
    }
}

}  // namespace
}  // namespace sfc
