#include "core/lonlat/derivation.h"

#include "support.h"

namespace sfc {
namespace {

using Move = Derivation::Move;

constexpr double kRadius = 6378137;

Derivation of(std::initializer_list<Move> moves, double distance = 0) {
    Derivation derivation;
    for (const Move move : moves)
        EXPECT_TRUE(derivation.add(move, move == Move::kNear ? distance : 0));
    return derivation;
}

// By another formula than the derivation's, and with longitudes brought back onto the map.
Vec2 projected(Vec2 degrees) {
    return {kRadius * std::remainder(degrees.x, 360) * kRadiansPerDegree,
            kRadius * std::log(std::tan(kPi / 4 + degrees.y * kRadiansPerDegree / 2))};
}

TEST(Derivation, BoundsWhatIsDerivedInBothDirections) {
    Random random(1);
    for (int round = 0; round < 20000; ++round) {
        const Vec2 row = {random.between(-500, 500), random.between(-89.999, 89.999)};
        const double distance = random.log_between(1e-3, 1e6);
        const Vec2 on_web = projected(row);
        const Vec2 moved = {on_web.x + distance, on_web.y - distance};
        const Derivation derivation = of({Move::kToMercator, Move::kNear}, distance);
        ASSERT_TRUE(derivation.image_of(Rect::at(row)).contains(Rect::at(moved)));
        ASSERT_TRUE(derivation.origin_of(Rect::at(moved)).contains(Rect::at(row)));

        const Rect back = Rect::at({std::remainder(row.x, 360), row.y});
        const Vec2 unwrapped = {kRadius * row.x * kRadiansPerDegree, on_web.y};
        ASSERT_TRUE(of({Move::kToDegrees}).image_of(Rect::at(unwrapped)).contains(back));
        ASSERT_TRUE(of({Move::kToDegrees}).origin_of(back).contains(Rect::at(unwrapped)));
    }
}

TEST(Derivation, IsTightOnTheMap) {
    const Rect image = of({Move::kToMercator}).image_of(Rect::at({10, 50}));
    EXPECT_LT(image.longer_side(), 4);
    EXPECT_NEAR(image.center().x, 1113194.908, 0.01);
    EXPECT_NEAR(image.center().y, 6446275.841, 0.01);
}

TEST(Derivation, KeepsTheOpenSidesOfAReachAndReachesThePoles) {
    const Rect origin =
        of({Move::kNear}, 5).origin_of(Rect{{100, -INFINITY}, {INFINITY, INFINITY}});
    EXPECT_NEAR(origin.low.x, 95, 1e-3);
    EXPECT_EQ(origin.high.x, INFINITY);
    EXPECT_EQ(of({Move::kToMercator}).image_of(Rect::at({0, 90})).high.y, INFINITY);
    EXPECT_EQ(of({Move::kToDegrees}).origin_of(Rect::at({0, -90})).low.y, -INFINITY);
}

TEST(Derivation, RefusesAStepThatItCannotHold) {
    Derivation derivation = of({Move::kNear, Move::kNear, Move::kNear, Move::kNear, Move::kNear});
    EXPECT_TRUE(derivation.add(Move::kNear));
    EXPECT_FALSE(derivation.add(Move::kNear));
}

}  // namespace
}  // namespace sfc
