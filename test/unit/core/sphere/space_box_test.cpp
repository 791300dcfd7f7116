#include "core/sphere/space_box.h"

#include "support.h"

namespace sfc {
namespace {

// Whole coordinates make sides coincide often, and let a box be checked point by point.
Vec3 lattice_point(Random& random) {
    const auto coordinate = [&] { return static_cast<double>(random.below(5)) - 2; };
    return {coordinate(), coordinate(), coordinate()};
}

std::vector<Vec3> lattice_between(const Vec3& a, const Vec3& b) {
    std::vector<Vec3> points;
    for (int x = -2; x <= 2; ++x) {
        for (int y = -2; y <= 2; ++y) {
            for (int z = -2; z <= 2; ++z) {
                if ((x - a.x) * (x - b.x) <= 0 && (y - a.y) * (y - b.y) <= 0 &&
                    (z - a.z) * (z - b.z) <= 0) {
                    points.push_back({1.0 * x, 1.0 * y, 1.0 * z});
                }
            }
        }
    }
    return points;
}

TEST(SpaceBox, RelatesAndMeasuresAsItsPointsDo) {
    Random random(1);
    int met = 0;
    int contained = 0;
    for (int i = 0; i < 3000; ++i) {
        const Vec3 a = lattice_point(random);
        const Vec3 b = lattice_point(random);
        const Vec3 p = lattice_point(random);
        const Vec3 q = lattice_point(random);
        const SpaceBox box = SpaceBox().joined(a).joined(b);
        const SpaceBox other = SpaceBox().joined(p).joined(q);
        const std::vector<Vec3> others = lattice_between(p, q);
        std::ptrdiff_t shared = 0;
        double nearest = INFINITY;
        double farthest = 0;
        for (const Vec3& point : lattice_between(a, b)) {
            shared += std::count(others.begin(), others.end(), point);
            nearest = std::min(nearest, length(point - p));
            farthest = std::max(farthest, length(point - p));
        }
        ASSERT_EQ(box.meets(other), shared > 0);
        ASSERT_EQ(box.contains(other), static_cast<std::size_t>(shared) == others.size());
        ASSERT_EQ(box.gap_from(p), nearest);
        ASSERT_EQ(box.reach_from(p), farthest);
        met += box.meets(other) ? 1 : 0;
        contained += box.contains(other) ? 1 : 0;
    }
    EXPECT_GT(contained, 30);
    EXPECT_GT(met, 500);
    EXPECT_LT(met, 2500);
}

TEST(SpaceBox, GrowsOnEverySide) {
    const SpaceBox box = SpaceBox().joined({1, 2, 3}).grown(0.5);
    EXPECT_EQ(box.low, (Vec3{0.5, 1.5, 2.5}));
    EXPECT_EQ(box.high, (Vec3{1.5, 2.5, 3.5}));
}

TEST(SpaceBox, IsRoundTheGlobeUnlessEmptyVastOrUndefined) {
    const SpaceBox globe = {{-1, -1, -1}, {1, 1, 1}};
    EXPECT_TRUE(globe.grown(1e-7).is_round_the_globe());
    EXPECT_FALSE(globe.grown(0.2).is_round_the_globe());
    EXPECT_FALSE(globe.grown(NAN).is_round_the_globe());
    EXPECT_FALSE(SpaceBox().is_round_the_globe());
    EXPECT_FALSE(SpaceBox().meets(globe));
}

}  // namespace
}  // namespace sfc
