#include "orderings/curves/ranges.h"

#include <algorithm>
#include <utility>

#include "core/support/interrupt.h"
#include "orderings/curves/hilbert3.h"
#include "orderings/support.h"

namespace sfc::orderings {
namespace {

using Pairs = std::vector<std::pair<Key, Key>>;

Pairs pairs_of(const std::vector<KeyRange>& ranges) {
    Pairs pairs;
    for (const KeyRange range : ranges) pairs.emplace_back(range.first, range.last);
    return pairs;
}

// Joins ascending keys into runs, and then closes the smallest gap until few enough are left.
Pairs brute_force(const std::vector<Key>& keys, std::size_t max_ranges) {
    Pairs runs;
    for (const Key key : keys) {
        if (runs.empty() || runs.back().second + 1 < key) runs.emplace_back(key, key);
        runs.back().second = key;
    }
    while (runs.size() > max_ranges) {
        const auto gap = [&](std::size_t i) { return runs[i].first - runs[i - 1].second; };
        std::size_t smallest = 1;
        for (std::size_t i = 2; i < runs.size(); ++i) {
            if (gap(i) <= gap(smallest)) smallest = i;
        }
        runs[smallest - 1].second = runs[smallest].second;
        runs.erase(runs.begin() + smallest);
    }
    return runs;
}

// Whether anything is left of the cell when it is clipped to the window.
bool touches(const Outline& cell, const Rectangle& window) {
    std::vector<Xy> ring(cell.begin(), cell.end());
    const double half_planes[4][3] = {{1, 0, -window.x.low},
                                      {-1, 0, window.x.high},
                                      {0, 1, -window.y.low},
                                      {0, -1, window.y.high}};
    for (const auto& line : half_planes) {
        std::vector<Xy> kept;
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const Xy p = ring[i];
            const Xy q = ring[(i + 1) % ring.size()];
            const double at_p = line[0] * p.x + line[1] * p.y + line[2];
            const double at_q = line[0] * q.x + line[1] * q.y + line[2];
            const double t = at_p / (at_p - at_q);
            if (at_p >= 0) kept.push_back(p);
            if (at_p * at_q < 0) kept.push_back({p.x + t * (q.x - p.x), p.y + t * (q.y - p.y)});
        }
        ring = kept;
    }
    return !ring.empty();
}

Interval random_interval(Random& random) {
    const double low = random.between(-2, 9);
    return {low, low + random.log_between(0.01, 20)};
}

bool covers(const std::vector<KeyRange>& ranges, Key key) {
    return std::any_of(ranges.begin(), ranges.end(), [&](KeyRange r) { return r.contains(key); });
}

TEST(CurveRanges, AreTheRunsWithTheSmallestGapsClosed) {
    Random random(1);
    for (const char* name : kCurveNames) {
        const Curve& curve = find_curve(name);
        for (const int level : {0, 1, curve.name == "peano" ? 3 : 4}) {
            const std::vector<Plane> planes = planes_of(curve, level);
            for (const Plane& plane : planes) {
                std::vector<Outline> cells(plane.path().size());
                for (Key key = 0; key < cells.size(); ++key) cells[key] = plane.vertices(key);
                for (int i = 0; i < 60; ++i) {
                    const Rectangle window = {random_interval(random), random_interval(random)};
                    std::vector<Key> keys;
                    for (Key key = 0; key < cells.size(); ++key) {
                        if (touches(cells[key], window)) keys.push_back(key);
                    }
                    for (const int most : {1, 2, 5, INT32_MAX}) {
                        // With corners, so few ranges would not pay for the deepest cuts.
                        if (most < 5 && &plane != planes.data()) continue;
                        ASSERT_EQ(pairs_of(plane.ranges(window, most)), brute_force(keys, most))
                            << name << " at level " << level << ", window " << i;
                    }
                }
            }
        }
    }
}

TEST(CurveRanges, LoseNoPointOnAWindowsBorderOrACells) {
    Random random(2);
    for (const char* name : kCurveNames) {
        const Curve& curve = find_curve(name);
        for (const int level : {2, 7, curve.max_level}) {
            for (const Plane& plane : planes_of(curve, level)) {
                for (int i = 0; i < 8; ++i) {
                    const Xy p = plane.vertices(plane.encode({random.between(3, 5), 3.5})).at(i);
                    const double reach = i < 2 ? 0 : random.log_between(1e-9, 10);
                    const Rectangle window = {{p.x, p.x + reach}, {p.y - reach, p.y}};
                    const std::vector<KeyRange> ranges = plane.ranges(window, 1 + i % 3);
                    ASSERT_LE(ranges.size(), 1 + i % 3);
                    ASSERT_TRUE(covers(ranges, plane.encode(p))) << name << " at level " << level;
                }
            }
        }
    }
}

// The search checks for an interrupt at each shape that it cuts.
std::size_t shapes_cut = 0;

TEST(CurveRanges, CostDoesNotFollowTheWindowsArea) {
    interrupt_hook = [] { ++shapes_cut; };
    for (const char* name : kCurveNames) {
        const Curve& curve = find_curve(name);
        const Plane plane(curve, Rectangle{{0, 1}, {0, 1}}, curve.max_level);
        // The first leaves out a strip that is only a cell or two wide, and so has billions of
        // gaps.
        for (const Rectangle window :
             {Rectangle{{1e-9, 1}, {0, 1}}, Rectangle{{0.1, 0.9}, {0.3, 0.7}}}) {
            shapes_cut = 0;
            EXPECT_EQ(plane.ranges(window, 100).size(), 100U) << name;
            EXPECT_GT(shapes_cut, 0U);
            EXPECT_LT(shapes_cut, 3000U) << name;
        }
    }
    interrupt_hook = nullptr;
}

TEST(CurveRanges, TakeInfiniteWindowsAndRejectBadOnes) {
    const Rectangle everywhere = {{-INFINITY, INFINITY}, {-INFINITY, INFINITY}};
    for (const Plane& plane : planes_of(find_curve("sierpinski"), 31)) {
        const Key last = plane.is_circuit() ? INT64_MAX : INT64_MAX / 2;
        EXPECT_EQ(pairs_of(plane.ranges(everywhere, 4)), (Pairs{{0, last}}));
        EXPECT_TRUE(plane.ranges({{20, INFINITY}, {0, 1}}, 4).empty());
        EXPECT_ERROR(plane.ranges(everywhere, 0), "max_ranges 0 is out of range");
        EXPECT_ERROR(plane.ranges({{0, NAN}, {0, 1}}, 1), "invalid query window for x");
    }
    EXPECT_ERROR(Plane(find_curve("row"), kBox, 31).ranges({{1, 2}, {1, 2}}, INT32_MAX),
                 "too many");
}

TEST(CurveRanges, WorkInThreeDimensions) {
    const Hilbert3 curve({{{0, 8}, {0, 8}, {0, 8}}}, 3);
    Random random(3);
    for (int i = 0; i < 300; ++i) {
        const Cuboid window = {random_interval(random), random_interval(random),
                               random_interval(random)};
        std::vector<Key> keys;
        for (Key key = 0; key < 512; ++key) {
            const Xyz center = curve.center(key);
            const auto reaches = [&](int axis) {
                return Interval{window[axis].low - 0.5, window[axis].high + 0.5}.contains(
                    center[axis]);
            };
            if (reaches(0) && reaches(1) && reaches(2)) keys.push_back(key);
        }
        for (const int most : {1, 3, 512}) {
            ASSERT_EQ(pairs_of(curve.ranges(window, most)), brute_force(keys, most));
        }
    }
}

}  // namespace
}  // namespace sfc::orderings
