#include "core/sphere/arc.h"

#include "core/sphere/reference.h"
#include "support.h"

namespace sfc {
namespace {

TEST(Arc, GivesTheMeasuresOfKnownAngles) {
    const Arc sixth = Arc::from_radians(kPi / 3);
    EXPECT_DOUBLE_EQ(sixth.chord(), 1);
    EXPECT_DOUBLE_EQ(sixth.sine(), kSqrt3 / 2);
    EXPECT_DOUBLE_EQ(sixth.half_tangent(), 1 / kSqrt3);
    EXPECT_DOUBLE_EQ(sixth.supplement().radians(), 2 * kPi / 3);
    EXPECT_DOUBLE_EQ(Arc::from_chord(kSqrt2).radians(), kPi / 2);
    EXPECT_DOUBLE_EQ(Arc::from_metres(kEarthRadius).radians(), 1);
    EXPECT_DOUBLE_EQ(Arc::from_half_tangent(1).metres(), kEarthRadius * kPi / 2);
    EXPECT_DOUBLE_EQ(Arc::tiny(1e-9).radians(), 1e-9);
}

TEST(Arc, StaysBetweenZeroAndAHalfTurn) {
    EXPECT_EQ(Arc::from_radians(-1).radians(), 0);
    EXPECT_EQ(Arc::half_turn().chord(), 2);
    for (const Arc arc :
         {Arc::from_radians(4), Arc::from_chord(2), Arc::from_chord(3), Arc::zero().supplement(),
          Arc::from_half_tangent(INFINITY), Arc::half_turn() + Arc::half_turn()}) {
        EXPECT_EQ(arc.radians(), kPi);
    }
}

TEST(Arc, AddsSubtractsAndComparesAsAnglesDo) {
    Random random(1);
    for (int i = 0; i < 5000; ++i) {
        const double x = random.between(0, kPi);
        const double y = i % 2 == 0 ? random.between(0, kPi) : random.log_between(1e-12, 1);
        const Arc a = Arc::from_radians(x);
        const Arc b = Arc::from_radians(y);
        ASSERT_NEAR((a + b).radians(), std::min(x + y, kPi), 2e-15);
        ASSERT_NEAR((a - b).radians(), std::max(x - y, 0.0), 2e-15);
        ASSERT_EQ(a < b, x < y);
        ASSERT_EQ(a > b, x > y);
        ASSERT_EQ(a <= b, x <= y);
        ASSERT_EQ(a >= b, x >= y);
    }
}

TEST(Arc, IsAccurateBetweenNearPointsAndNearAntipodes) {
    Random random(2);
    for (int i = 0; i < 5000; ++i) {
        const LonLat place = random.awkward_position();
        const Vec3 a = to_vector(place);
        const Vec3 near = to_vector(random.near(place, random.log_between(1e-12, 1)));
        for (const Vec3& b : {near, -near}) {
            const auto wanted =
                static_cast<double>(reference::angle(reference::of(a), reference::of(b)));
            ASSERT_NEAR(Arc::between(a, b).radians(), wanted, 1e-15);
            ASSERT_TRUE(Arc::from_radians(wanted + 2e-15).spans(a, b));
            ASSERT_EQ(Arc::from_radians(wanted - 2e-15).spans(a, b), a == b);
        }
        ASSERT_TRUE(Arc::half_turn().spans(a, -a));
    }
}

}  // namespace
}  // namespace sfc
