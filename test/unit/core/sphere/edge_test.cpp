#include "core/sphere/edge.h"

#include "core/sphere/reference.h"
#include "support.h"

namespace sfc {
namespace {

using reference::Real;

Vertex vertex(LonLat position) { return {to_vector(position), position}; }

// An edge that is not long, with its course worked out apart from Edge.
struct Sample {
    explicit Sample(Random& random)
        : kind(random.below(2) == 0 ? EdgeKind::kGreatCircle : EdgeKind::kStraightInLonLat),
          degrees(random.log_between(1e-3, 24)),
          from(vertex({random.between(-150, 150), random.between(-90, 90)})),
          to(vertex(
              {from.position.lon + random.between(-degrees, degrees),
               std::clamp(from.position.lat + random.between(-degrees, degrees), -90.0, 90.0)})) {}

    Edge edge() const { return {from, to, kind}; }

    reference::Point at(Real t) const {
        if (kind == EdgeKind::kGreatCircle)
            return reference::between(reference::of(from.point), reference::of(to.point), t);
        return reference::at(from.position.lon + t * (to.position.lon - from.position.lon),
                             from.position.lat + t * (to.position.lat - from.position.lat));
    }

    Vec3 point_at(Real t) const {
        const reference::Point p = at(t);
        return normalized(
            {static_cast<double>(p.x), static_cast<double>(p.y), static_cast<double>(p.z)});
    }

    // Within `share` of the edge's size from some point of it.
    Vec3 point_near(Random& random, double share) const {
        const LonLat on_edge = to_lon_lat(point_at(random.between(0, 1)));
        return to_vector(random.near(on_edge, share * degrees * kRadiansPerDegree));
    }

    EdgeKind kind;
    double degrees;
    Vertex from;
    Vertex to;
};

TEST(Edge, IsHalvedAlongItsOwnCourse) {
    const Vertex west = vertex({-45, 45});
    const Vertex east = vertex({45, 45});
    const Edge arc(west, east, EdgeKind::kGreatCircle);
    const Edge parallel(west, east, EdgeKind::kStraightInLonLat);
    EXPECT_TRUE(arc.is_long());
    EXPECT_TRUE(parallel.is_long());
    EXPECT_NEAR(arc.middle().point.z, kSqrt2 / kSqrt3, 1e-15);
    EXPECT_EQ(parallel.middle().point, to_vector({0, 45}));

    const Vertex before = vertex({179, 0});
    const Vertex after = vertex({-179, 0});
    EXPECT_FALSE(Edge(before, after, EdgeKind::kGreatCircle).is_long());
    EXPECT_TRUE(Edge(before, after, EdgeKind::kStraightInLonLat).is_long());
}

TEST(Edge, StaysWithinItsBulge) {
    Random random(1);
    double fullest = 0;
    for (int i = 0; i < 1000; ++i) {
        const Sample sample(random);
        ASSERT_FALSE(sample.edge().is_long());
        const double bulge = sample.edge().bulge();
        const double strays = reference::distance_to_segment(
            sample.point_at(random.between(0.2, 0.8)), sample.from.point, sample.to.point);
        ASSERT_LE(strays, bulge + 2e-15) << i;
        if (bulge > 1e-12) fullest = std::max(fullest, strays / bulge);
    }
    EXPECT_GT(fullest, 0.8);
}

TEST(Edge, ComesWithinItsTrueDistanceAndNoNearer) {
    Random random(2);
    for (int i = 0; i < 600; ++i) {
        const Sample sample(random);
        const Vec3 p = sample.point_near(random, random.log_between(1e-3, 1));
        const auto apart = static_cast<double>(reference::least(
            [&](Real t) { return reference::angle(reference::of(p), sample.at(t)); }));
        ASSERT_TRUE(sample.edge().comes_within(p, Arc::from_radians(apart + 1e-13))) << i;
        ASSERT_FALSE(sample.edge().comes_within(p, Arc::from_radians(apart - 1e-13))) << i;
        ASSERT_TRUE(sample.edge().comes_within(p, Arc::from_radians(apart + 1e-13), apart / 9));
        ASSERT_FALSE(sample.edge().comes_within(p, Arc::from_radians(apart * 0.8), apart / 9));
    }
}

TEST(Edge, MeetsATriangleThatHoldsOneOfItsPoints) {
    Random random(3);
    int met = 0;
    int missed = 0;
    for (int i = 0; i < 600; ++i) {
        const Sample sample(random);
        const Sides sides({sample.point_near(random, 0.3), sample.point_near(random, 0.3),
                           sample.point_near(random, 0.3)});
        const double size = sample.degrees * kRadiansPerDegree;
        const double grow = random.between(-0.01, 0.01) * size;
        double deepest = -1;
        for (int step = 0; step <= 500; ++step)
            deepest = std::max(deepest, sides.least_height(sample.point_at(step / 500.0)) + grow);
        // The samples may pass over a touch that is shallower than this.
        if (std::abs(deepest) < size / 400) continue;
        ASSERT_EQ(sample.edge().meets(sides, grow), deepest > 0) << i;
        ++(deepest > 0 ? met : missed);
    }
    EXPECT_GT(std::min(met, missed), 50);
}

TEST(Edge, CountsCrossingsOfItsOwnCourse) {
    // The great circle between these reaches 60.4 degrees.
    const Vertex west = vertex({-10, 60});
    const Vertex east = vertex({10, 60});
    const auto northwards = [&](EdgeKind kind, double lon, double from, double to) {
        const Vec3 p = to_vector({lon, from});
        const Vec3 q = to_vector({lon, to});
        const int count = Edge(west, east, kind).crossings(p, q, plane_normal(p, q));
        EXPECT_EQ(Edge(east, west, kind).crossings(p, q, plane_normal(p, q)), -count);
        EXPECT_EQ(Edge(west, east, kind).crossings(q, p, plane_normal(q, p)), -count);
        return count;
    };
    EXPECT_EQ(northwards(EdgeKind::kGreatCircle, 1, 59, 60.2), 0);
    EXPECT_EQ(northwards(EdgeKind::kGreatCircle, 1, 60.2, 61), 1);
    EXPECT_EQ(northwards(EdgeKind::kGreatCircle, 11, 59, 61), 0);
    EXPECT_EQ(northwards(EdgeKind::kGreatCircle, -179, -61, -59), 0);
    EXPECT_EQ(northwards(EdgeKind::kStraightInLonLat, 1, 59, 60.2), 1);
    EXPECT_EQ(northwards(EdgeKind::kStraightInLonLat, 1, 60.2, 61), 0);
}

TEST(Edge, CountsAVertexOnTheSegmentOnce) {
    const Vec3 p = to_vector({0, -1});
    const Vec3 q = to_vector({0, 1});
    const auto through_origin = [&](LonLat from, LonLat to) {
        const Vertex first = vertex(from);
        const Vertex middle = vertex({0, 0});
        const Vertex last = vertex(to);
        return Edge(first, middle, EdgeKind::kGreatCircle).crossings(p, q, plane_normal(p, q)) +
               Edge(middle, last, EdgeKind::kGreatCircle).crossings(p, q, plane_normal(p, q));
    };
    EXPECT_EQ(through_origin({-1, 0}, {1, 0}), 1);
    EXPECT_EQ(through_origin({-1, -1}, {-1, 1}), 0);
    EXPECT_EQ(through_origin({1, -1}, {1, 1}), 0);
}

}  // namespace
}  // namespace sfc
