#include <algorithm>
#include <set>

#include "orderings/curves/hilbert3.h"
#include "orderings/curves/plane.h"
#include "orderings/support.h"

namespace sfc::orderings {
namespace {

using Keys = std::vector<std::int64_t>;

class EveryCurve : public testing::TestWithParam<const char*> {
  protected:
    const Curve& curve() const { return find_curve(GetParam()); }
    bool is(std::string_view name) const { return curve().name == name; }
    int coarse_levels() const { return is("peano") ? 2 : 4; }
};

INSTANTIATE_TEST_SUITE_P(Orderings, EveryCurve, testing::ValuesIn(kCurveNames),
                         [](const auto& info) { return info.param; });

int shared_corners(const Outline& a, const Outline& b) {
    int count = 0;
    for (const Xy p : a) {
        for (const Xy q : b) count += static_cast<int>(std::hypot(p.x - q.x, p.y - q.y) < 1e-9);
    }
    return count;
}

bool holds(const Outline& cell, Xy p, double slack) {
    int left = 0;
    int right = 0;
    for (int i = 0; i < cell.size; ++i) {
        const Xy from = cell.at(i);
        const Xy side = {cell.at(i + 1).x - from.x, cell.at(i + 1).y - from.y};
        const double height =
            (side.x * (p.y - from.y) - side.y * (p.x - from.x)) / std::hypot(side.x, side.y);
        left += static_cast<int>(height >= -slack);
        right += static_cast<int>(height <= slack);
    }
    return left == cell.size || right == cell.size;
}

TEST_P(EveryCurve, CoarseCellsRoundTripAndKnowTheirNeighbors) {
    for (int level = 0; level <= coarse_levels(); ++level) {
        for (const Plane& plane : planes_of(curve(), level)) {
            const std::vector<Xy> path = plane.path();
            const auto count = static_cast<std::int64_t>(path.size());
            std::vector<Outline> cells;
            for (std::int64_t key = 0; key < count; ++key) cells.push_back(plane.vertices(key));
            for (std::int64_t key = 0; key < count; ++key) {
                ASSERT_EQ(plane.encode(path[key]), key);
                ASSERT_EQ(plane.encode(plane.center(key)), key);
                Keys expected;
                for (std::int64_t other = 0; other < count; ++other) {
                    if (shared_corners(cells[key], cells[other]) == 2) expected.push_back(other);
                }
                ASSERT_EQ(plane.neighbors(key), expected);
            }
            EXPECT_ERROR(plane.center(count), "out of range");
        }
    }
}

TEST_P(EveryCurve, IsContinuousWhereClaimed) {
    const bool is_continuous = !is("morton") && !is("gray") && !is("row");
    for (const Plane& plane : planes_of(curve(), coarse_levels() + 1)) {
        const auto count = static_cast<std::int64_t>(plane.path().size());
        const auto adjoin = [&](std::int64_t a, std::int64_t b) {
            return shared_corners(plane.vertices(a), plane.vertices(b)) == 2;
        };
        int jumps = 0;
        for (std::int64_t key = 1; key < count; ++key) jumps += adjoin(key - 1, key) ? 0 : 1;
        EXPECT_EQ(jumps == 0, is_continuous);
        EXPECT_EQ(adjoin(count - 1, 0), plane.is_circuit());
    }
}

TEST_P(EveryCurve, FastKeysAgreeWithTheTableAtEveryLevel) {
    Random random(1);
    for (int level = 0; level <= curve().max_level; ++level) {
        const Subdivision cells = curve().subdivide(level);
        for (int i = 0; i < 200; ++i) {
            const std::uint64_t key =
                i == 0 ? cells.cell_count() - 1 : random.below(cells.cell_count());
            ASSERT_EQ(curve().key(center_of(cells.cell(key)), level), key) << "level " << level;
        }
    }
}

TEST_P(EveryCurve, PointsAndCornersLieInTheirCells) {
    Random random(2);
    for (int level = 0; level <= curve().max_level; ++level) {
        for (const Plane& plane : planes_of(curve(), level)) {
            for (int i = 0; i < 20; ++i) {
                const Xy inner = {random.between(3, 5), random.between(3, 4)};
                const std::int64_t key = plane.encode(inner);
                ASSERT_TRUE(holds(plane.vertices(key), inner, 1e-13));
                for (const Xy corner : plane.vertices(key)) {
                    ASSERT_TRUE(holds(plane.vertices(plane.encode(corner)), corner, 1e-13));
                }
                const Keys neighbors = plane.neighbors(key);
                if (level > 5) {
                    ASSERT_EQ(neighbors.size(), curve().has_triangles ? 3 : 4);
                }
                for (const std::int64_t other : neighbors) {
                    const Keys back = plane.neighbors(other);
                    ASSERT_EQ(std::count(back.begin(), back.end(), key), 1);
                }
            }
        }
    }
}

TEST_P(EveryCurve, RejectsBadArguments) {
    const Plane plane(curve(), kBox, 3);
    EXPECT_ERROR(Plane(curve(), kBox, -1), "level -1 is out of range");
    EXPECT_ERROR(Plane(curve(), kBox, curve().max_level + 1), "Level must be between 0 and");
    EXPECT_ERROR(Plane(curve(), Rectangle{{1, 1}, {0, 1}}, 1), "invalid bounds for x: 1 to 1");
    EXPECT_ERROR(Plane(curve(), Rectangle{{0, 1}, {0, INFINITY}}, 1), "for y: 0 to Infinity");
    EXPECT_ERROR(plane.encode({9.5, 1}), "x 9.5 is outside the bounds");
    EXPECT_ERROR(plane.encode({1, NAN}), "y NaN is outside the bounds");
    EXPECT_ERROR(plane.neighbors(-1), "key -1 is out of range");
    EXPECT_ERROR(Plane(curve(), kBox, 11).path(), "too deep to draw");
    EXPECT_ERROR(Plane(curve(), kQuadrilateral, 3).encode({0, 7}), "point (0, 7) is outside");
    EXPECT_ERROR(Plane(curve(), kQuadrilateral, 3).encode({INFINITY, 1}), "is outside");
    EXPECT_ERROR(Plane(curve(), Outline{4, {{{0, 0}, {1, 1}, {0, 1}, {1, 0}}}}, 1), "convex");
    EXPECT_ERROR(Plane(curve(), Outline{4, {{{0, 0}, {0, 1}, {0, 2}, {1, 0}}}}, 1), "convex");
    EXPECT_ERROR(Plane(curve(), Outline{4, {{{0, 0}, {0, 1}, {NAN, 1}, {1, 0}}}}, 1), "NaN");
    if (!is("sierpinski")) {
        EXPECT_ERROR(Plane(curve(), kTriangle, 1), "cannot fill a triangle");
    }
}

// The keys of whole-number points, from the lowest row up.
Keys keys_by_row(const char* name, int side, int level) {
    const auto size = static_cast<double>(side);
    const Plane plane(find_curve(name), Rectangle{{0, size}, {0, size}}, level);
    Keys keys;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) keys.push_back(plane.encode({1.0 * x, 1.0 * y}));
    }
    return keys;
}

TEST(Curves, HaveTheirKnownForms) {
    EXPECT_EQ(keys_by_row("hilbert", 4, 2),
              (Keys{0, 1, 14, 15, 3, 2, 13, 12, 4, 7, 8, 11, 5, 6, 9, 10}));
    EXPECT_EQ(keys_by_row("moore", 4, 2),
              (Keys{1, 0, 15, 14, 2, 3, 12, 13, 5, 4, 11, 10, 6, 7, 8, 9}));
    EXPECT_EQ(keys_by_row("morton", 4, 2),
              (Keys{0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15}));
    EXPECT_EQ(keys_by_row("gray", 4, 2),
              (Keys{0, 1, 6, 7, 3, 2, 5, 4, 12, 13, 10, 11, 15, 14, 9, 8}));
    EXPECT_EQ(keys_by_row("peano", 3, 1), (Keys{0, 5, 6, 1, 4, 7, 2, 3, 8}));
    EXPECT_EQ(keys_by_row("row", 2, 1), (Keys{0, 1, 2, 3}));
    EXPECT_EQ(keys_by_row("row_prime", 2, 1), (Keys{0, 1, 3, 2}));
}

TEST(Curves, WholeNumbersGetAPeanoCellEach) {
    const Keys keys = keys_by_row("peano", 243, 5);
    EXPECT_EQ(std::set(keys.begin(), keys.end()).size(), keys.size());
}

TEST(Curves, NamesTakeAnyCaseAndErrorsListThem) {
    EXPECT_EQ(find_curve("\xEF\xBB\xBF Row_Prime\r\n").name, "row_prime");
    EXPECT_ERROR(find_curve("z"),
                 "hilbert, moore, peano, sierpinski, morton, gray, row, row_prime.");
}

TEST(Hilbert3, IsContinuousAndRoundTrips) {
    for (int level = 0; level <= 4; ++level) {
        const auto side = static_cast<double>(1 << level);
        const Hilbert3 curve({{{0, side}, {0, side}, {0, side}}}, level);
        const auto steps = [&](std::int64_t a, std::int64_t b) {
            const Xyz p = curve.center(a);
            const Xyz q = curve.center(b);
            return std::abs(p[0] - q[0]) + std::abs(p[1] - q[1]) + std::abs(p[2] - q[2]);
        };
        std::size_t sides = 0;
        for (std::int64_t key = 0; key < 1 << (3 * level); ++key) {
            ASSERT_EQ(curve.encode(curve.center(key)), key);
            if (key > 0) {
                ASSERT_EQ(steps(key - 1, key), 1);
            }
            for (const std::int64_t other : curve.neighbors(key)) {
                ASSERT_EQ(steps(key, other), 1);
                ++sides;
            }
        }
        EXPECT_EQ(sides, 6 * side * side * (side - 1));
    }
}

TEST(Hilbert3, FillsTheKeyAtItsDeepestLevel) {
    const Cuboid bounds = {{{-1, 1}, {0, 5}, {1e9, 2e9}}};
    const Hilbert3 curve(bounds, kHilbert3MaxLevel);
    EXPECT_EQ(curve.encode({-1, 0, 2e9}), INT64_MAX);
    Random random(3);
    for (int i = 0; i < 2000; ++i) {
        const auto key = static_cast<std::int64_t>(random.below(std::uint64_t{1} << 63));
        ASSERT_EQ(curve.encode(curve.center(key)), key);
    }
    EXPECT_ERROR(Hilbert3(bounds, 22), "between 0 and 21");
    EXPECT_ERROR(curve.encode({0, 0, 0}), "z 0 is outside the bounds");
}

}  // namespace
}  // namespace sfc::orderings
