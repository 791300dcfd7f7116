#include "core/plane/edge_tree.h"

#include "random_planes.h"

namespace sfc {
namespace {

using Role = Shape::Role;
using Side = EdgeTree::Side;

// By the angles that the edges subtend.
int turns_round(const Shape::Part& ring, Vec2 p) {
    double angle = 0;
    for (std::size_t i = 1; i < ring.positions.size(); ++i) {
        const auto bearing = [&](Vec2 q) { return std::atan2(q.y - p.y, q.x - p.x); };
        angle +=
            std::remainder(bearing(ring.positions[i]) - bearing(ring.positions[i - 1]), 2 * kPi);
    }
    return static_cast<int>(std::lround(angle / (2 * kPi)));
}

TEST(EdgeTree, FindsTheSideAmongRingsThatMayOverlap) {
    Random random(1);
    std::array<int, 3> seen = {};
    for (int round = 0; round < 200; ++round) {
        Shape shape = {Shape::Type::kMultiPolygon, 0, {}};
        for (const Role role : {Role::kShell, Role::kHole, Role::kShell, Role::kShell}) {
            shape.parts.push_back(star(random, role, point_near(random, {0, 0}, 1),
                                       random.between(0.2, 1.5),
                                       3 + static_cast<int>(random.below(90))));
        }
        const EdgeTree tree(shape);
        for (int i = 0; i < 50; ++i) {
            const Vec2 p = point_near(random, {0, 0}, 2);
            int inside = 0;
            for (int ring = 0; ring < 4; ++ring)
                inside |= turns_round(shape.parts[ring], p) << ring;
            const Side wanted = inside == 0 || inside == 3                  ? Side::kOutside
                                : inside == 1 || inside == 4 || inside == 8 ? Side::kInside
                                                                            : Side::kDisputed;
            ASSERT_EQ(tree.side(p), wanted) << round << " " << inside;
            ++seen[static_cast<int>(wanted)];
        }
    }
    EXPECT_GT(*std::min_element(seen.begin(), seen.end()), 500);
}

TEST(EdgeTree, MeasuresToTheNearestEdgeOrPoint) {
    Random random(2);
    for (int round = 0; round < 100; ++round) {
        const Shape shape = {
            Shape::Type::kCollection,
            0,
            {star(random, Role::kLine, {0, 0}, 1, 3 + round), {Role::kPoint, {{1.5, 1.5}}}}};
        const EdgeTree tree(shape);
        const Vec2 p = point_near(random, {0, 0}, 2);
        double sampled = std::hypot(p.x - 1.5, p.y - 1.5);
        const std::vector<Vec2>& line = shape.parts[0].positions;
        for (std::size_t i = 1; i < line.size(); ++i) {
            for (int step = 0; step <= 1000; ++step) {
                const double t = step / 1000.0;
                sampled =
                    std::min(sampled, std::hypot(line[i].x * t + line[i - 1].x * (1 - t) - p.x,
                                                 line[i].y * t + line[i - 1].y * (1 - t) - p.y));
            }
        }
        EXPECT_NEAR(tree.distance(p), sampled, 1e-3);
        EXPECT_TRUE(tree.comes_within(p, tree.distance(p) * 1.000001));
        EXPECT_FALSE(tree.comes_within(p, tree.distance(p) * 0.999999));
        EXPECT_EQ(tree.side(p), Side::kOutside);
    }
}

}  // namespace
}  // namespace sfc
