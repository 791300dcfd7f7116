#include "core/sphere/format/trig.h"

#include "core/sphere/reference.h"
#include "support.h"

namespace sfc {
namespace {

TEST(Trig, SeriesAgreeWithTheLibraryInEachLane) {
    Random random(1);
    for (int i = 0; i < 20000; ++i) {
        const Lanes degrees = {random.between(0, 45), random.log_between(1e-20, 45)};
        const SinCos got = sin_cos_in_octant(degrees);
        for (const int lane : {0, 1}) {
            const reference::Point wanted = reference::at(degrees[lane], 0);
            ASSERT_LT(std::abs(got.sin[lane] / wanted.y - 1), 4e-16) << degrees[lane];
            ASSERT_LT(std::abs(got.cos[lane] / wanted.x - 1), 4e-16) << degrees[lane];
        }
    }
}

TEST(Trig, IsExactAtTheEndsOfTheOctant) {
    const SinCos got = sin_cos_in_octant(Lanes{0, 45});
    EXPECT_EQ(got.sin[0], 0);
    EXPECT_EQ(got.cos[0], 1);
    EXPECT_EQ(got.sin[1], got.cos[1]);
    EXPECT_DOUBLE_EQ(got.sin[1], kSqrt2 / 2);
}

TEST(Trig, FoldsEveryLongitudeAndLatitudeIntoTheOctant) {
    for (int step = -180; step < 360; ++step) {
        const LonLat position = {step + 0.5, (step + 180) % 180 - 89.5};
        const Folded got = fold(position);
        for (const int lane : {0, 1}) {
            const reference::Point wanted =
                reference::at(lane == 0 ? position.lon : position.lat, 0);
            const auto sine = static_cast<double>(wanted.y);
            const auto cosine = static_cast<double>(wanted.x);
            ASSERT_EQ(got.negative[lane] != 0, sine < 0) << step;
            ASSERT_EQ(got.obtuse[lane] != 0, cosine < 0) << step;
            ASSERT_EQ(got.steep[lane] != 0, std::abs(sine) > std::abs(cosine)) << step;
            ASSERT_NEAR(got.reduced.sin[lane], std::min(std::abs(sine), std::abs(cosine)), 3e-16);
        }
    }
}

}  // namespace
}  // namespace sfc
