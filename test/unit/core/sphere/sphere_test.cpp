#include "core/sphere/sphere.h"

#include "core/sphere/reference.h"
#include "support.h"

namespace sfc {
namespace {

constexpr Triangle kOctant = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

TEST(Sphere, MeasuresAnOctant) {
    EXPECT_DOUBLE_EQ(area(kOctant), kPi / 2);
    const Vec3 center = normalized({1, 1, 1});
    EXPECT_DOUBLE_EQ(depth_inside(center, kOctant).sine(), 1 / kSqrt3);
    EXPECT_DOUBLE_EQ(Sides(kOctant).height(0, to_vector({10, -30})), -0.5);
    EXPECT_DOUBLE_EQ(distance(to_vector({40, -30}), kOctant).radians(), kPi / 6);
    EXPECT_DOUBLE_EQ(distance(-center, kOctant).radians(), std::acos(-1 / kSqrt3));
}

TEST(Sphere, AreaIsTheExcessOfTheAngles) {
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
        const Triangle t = {to_vector(random.position()), to_vector(random.position()),
                            to_vector(random.position())};
        const auto corner = [](const Vec3& p, const Vec3& a, const Vec3& b) {
            return std::abs(
                reference::turn_at(reference::of(p), reference::of(a), reference::of(b)));
        };
        const reference::Real angles =
            corner(t.a, t.b, t.c) + corner(t.b, t.c, t.a) + corner(t.c, t.a, t.b);
        ASSERT_NEAR(area(t), static_cast<double>(angles - reference::kHalfTurn), 1e-11);
    }
}

TEST(Sphere, MeasuresToSegmentsOfAnyLength) {
    Random random(2);
    for (int i = 0; i < 600; ++i) {
        const LonLat place = random.awkward_position();
        const double size = random.log_between(1e-10, 0.9);
        const Vec3 from = to_vector(random.near(place, size));
        const Vec3 to = i % 10 == 0 ? from : to_vector(random.near(place, size));
        const Vec3 near = to_vector(random.near(place, size));
        for (const Vec3& p : {near, -near, to_vector(random.position())}) {
            ASSERT_NEAR(distance_to_segment(p, from, to).radians(),
                        reference::distance_to_segment(p, from, to), 3e-15)
                << i;
        }
    }
}

TEST(Sphere, MeasuresToTrianglesFromInsideAndOutside) {
    Random random(3);
    int inside = 0;
    for (int i = 0; i < 600; ++i) {
        const LonLat place = random.awkward_position();
        const double size = random.log_between(1e-7, 0.6);
        const auto near = [&](double share) { return to_vector(random.near(place, share * size)); };
        const Triangle t = {near(1), near(1), near(1)};
        const Vec3 p = near(0.3);
        const auto turn = [&](const Vec3& a, const Vec3& b) {
            return reference::turn_at(reference::of(p), reference::of(a), reference::of(b));
        };
        const bool is_inside = std::abs(turn(t.a, t.b) + turn(t.b, t.c) + turn(t.c, t.a)) > 3;
        const double to_sides = std::min({reference::distance_to_segment(p, t.a, t.b),
                                          reference::distance_to_segment(p, t.b, t.c),
                                          reference::distance_to_segment(p, t.c, t.a)});
        const double wanted = is_inside ? 0 : to_sides;
        ASSERT_NEAR(distance(p, t).radians(), wanted, 3e-15) << i;
        ASSERT_NEAR(depth_inside(p, t).radians(), to_sides - wanted, 3e-15) << i;
        ASSERT_EQ(Sides(t).least_height(p) > 0, is_inside) << i;
        const Vec3 nearest = nearest_point(p, t);
        ASSERT_NEAR(Arc::between(p, nearest).radians(), wanted, 3e-15) << i;
        ASSERT_LT(distance(nearest, t).radians(), 3e-15) << i;
        inside += is_inside ? 1 : 0;
    }
    EXPECT_GT(inside, 50);
    EXPECT_LT(inside, 550);
}

}  // namespace
}  // namespace sfc
