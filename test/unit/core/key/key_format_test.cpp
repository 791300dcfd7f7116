#include "core/key/format/sections.h"

#include <cfloat>

#include "core/cell/cell_size.h"
#include "core/key/bucket.h"
#include "core/key/globe/ball.h"
#include "core/key/globe/extent.h"
#include "core/key/key_text.h"
#include "core/key/plane/extent.h"
#include "core/key/plane/zone.h"
#include "random_planes.h"

namespace sfc {
namespace {

double any_size(Random& random) { return random.log_between(1e-42, 1e37); }

// The path as docs/key-format.md defines it: by halving a triangle again and again.
Key by_halving(Vec2 p) {
    const double size = std::max(std::abs(p.x), std::abs(p.y));
    const int ring = std::max(std::ilogb(size) + 126, 0);
    const double s = std::ldexp(1, ring - 125);
    const bool is_upper = p.x + p.y > 0;
    const double sign = is_upper ? -1 : 1;
    Vec2 a = {sign * s, -sign * s};
    Vec2 b = {-sign * s, -sign * s};
    Vec2 c = {-sign * s, sign * s};
    Key key = (2 << 8 | ring) << 1 | (is_upper ? 1 : 0);
    for (int i = 0; i < 52; ++i) {
        const Vec2 m = {(a.x + c.x) / 2, (a.y + c.y) / 2};
        const bool is_second = (p.x - m.x) * (c.x - a.x) + (p.y - m.y) * (c.y - a.y) > 0;
        (is_second ? a : c) = b;
        b = m;
        key = key << 1 | (is_second ? 1 : 0);
    }
    return key << 1 | 1;
}

bool is_sorted_and_holds(const Patch& patch, Prefix inner) {
    const Prefix* first = patch.prefixes.data();
    const Prefix* end = first + patch.count;
    const auto is_out_of_order = [](Prefix a, Prefix b) {
        return a.range().last >= b.range().first;
    };
    return std::adjacent_find(first, end, is_out_of_order) == end &&
           std::any_of(first, end, [inner](Prefix each) { return each.contains(inner); });
}

TEST(PlaneKey, FollowsTheDefinition) {
    Random random(1);
    for (int i = 0; i < 20000; ++i) {
        const Vec2 p = point_near(random, {0, 0}, any_size(random));
        ASSERT_EQ(plane_key(p), by_halving(p)) << p.x << " " << p.y;
    }
}

TEST(PlaneKey, EveryPrefixHoldsItsPoint) {
    Random random(2);
    for (int i = 0; i < 20000; ++i) {
        const Vec2 p = awkward_point(random, any_size(random));
        const Key key = plane_key(p);
        ASSERT_TRUE(point_square(key).contains(Rect::at(p))) << p.x << " " << p.y;
        for (int level = i % 4; level <= kLeafLevel; level += 4) {
            const Zone zone = zone_of(Prefix(key).ancestor(level));
            ASSERT_TRUE(zone.may_meet(Rect::at(p))) << p.x << " " << p.y << " " << level;
            ASSERT_EQ(zone.gap(Rect::at(p)), 0);
        }
    }
}

TEST(PlaneKey, TellsPointsApartMoreFinelyThanAFloat) {
    Random random(3);
    for (int i = 0; i < 1000; ++i) {
        const auto x = static_cast<float>(random.log_between(1e-37, 1e37));
        const Rect square = point_square(plane_key(Vec2{x, x / 3}));
        EXPECT_EQ(2 * square.width(), std::nextafter(x, INFINITY) - x);
    }
}

TEST(PlaneKey, EveryPrefixHoldsItsShapeAndTheKeyHoldsItClosely) {
    Random random(4);
    for (int i = 0; i < 20000; ++i) {
        const double scale = any_size(random);
        const Vec2 corner = awkward_point(random, scale);
        const Rect bounds = Rect::at(corner).joined(
            Rect::at(i % 3 == 0 ? awkward_point(random, scale)
                                : point_near(random, corner, scale * random.log_between(1e-9, 1))));
        const Prefix leaf(plane_key(bounds));
        ASSERT_FALSE(kPlane.is_point(leaf));
        for (int level = i % 2 * 2; level <= kLeafLevel; level += 2) {
            const Zone zone = zone_of(leaf.ancestor(level));
            ASSERT_TRUE(zone.bounds.contains(bounds)) << i << " " << level;
            ASSERT_TRUE(zone.may_meet(Rect::at(bounds.low)) &&
                        zone.may_meet(Rect::at(bounds.high)) &&
                        zone.may_meet(Rect::at(bounds.center())));
        }
        const double size = std::max(bounds.width(), bounds.height());
        const double slack = 0.3 * size + 4e-6 * bounds.outermost() + 1e-43;
        ASSERT_TRUE(bounds.grown(slack).contains(zone_of(leaf).bounds)) << i;
    }
}

TEST(PlaneKey, TheExtentHoldsEveryPointOfARectangle) {
    Random random(5);
    int deep = 0;
    for (int i = 0; i < 20000; ++i) {
        const double scale = any_size(random);
        const Vec2 p = awkward_point(random, scale);
        const double size = scale * random.log_between(1e-8, 1);
        const Rect rect = Rect::at(p)
                              .joined(Rect::at(point_near(random, p, size)))
                              .joined(Rect::at(point_near(random, p, size)));
        const std::optional<Prefix> prefix = plane_extent(rect).prefix;
        ASSERT_TRUE(!prefix || prefix->contains(Prefix(plane_key(p)))) << i;
        deep += prefix && prefix->level() > 10 ? 1 : 0;
    }
    EXPECT_GT(deep, 5000);
}

TEST(PlaneKey, ThePatchHoldsEveryShapeThatTouchesARectangle) {
    Random random(7);
    int patches = 0;
    for (int i = 0; i < 100000; ++i) {
        const double scale = any_size(random);
        const Vec2 p = awkward_point(random, scale);
        const auto rect_from_p = [&](double size) {
            return Rect::at(p).joined(Rect::at(point_near(random, p, size)));
        };
        const Prefix leaf(plane_key(rect_from_p(scale * random.log_between(1e-8, 0.1))));
        const Rect rect = rect_from_p(i % 2 * scale * random.log_between(1e-8, 0.1));
        const Patch patch = plane_patch(rect, leaf.ancestor(kPlane.class_level));
        if (patch.count == 0) continue;
        ++patches;
        ASSERT_TRUE(is_sorted_and_holds(patch, leaf)) << i;
    }
    EXPECT_GT(patches, 30000);
}

TEST(GlobeKey, EveryPrefixHoldsItsBoxAndTheKeyHoldsItClosely) {
    Random random(6);
    for (int i = 0; i < 20000; ++i) {
        const LonLat center = random.awkward_position();
        const double size = random.log_between(1e-9, 10);
        SpaceBox box;
        for (int n = 0; n < 3; ++n) box = box.joined(to_vector(random.near(center, size)));
        const Prefix leaf(globe_key(box));
        for (int level = i % 2 * 2; level <= kLeafLevel; level += 2) {
            const Ball ball = ball_of(leaf.ancestor(level)).value_or(Ball{});
            ASSERT_LE(box.reach_from(ball.center), ball.radius) << i << " " << level;
        }
        const double diagonal = length(box.high - box.low);
        ASSERT_LE(ball_of(leaf).value_or(Ball{{}, 9}).radius, diagonal * (1.02 + diagonal) + 1e-6);
    }
}

TEST(GlobeKey, ThePatchHoldsEveryCenterThatACapCanReach) {
    Random random(8);
    int patches = 0;
    for (int i = 0; i < 300000; ++i) {
        const Prefix section =
            kGlobe.size_class(static_cast<int>(random.below(kGlobe.class_count)));
        const double reach = centers_of(section).value_or(Centers{}).radius;
        const double radius = i % 2 * random.log_between(1e-9, 0.1);
        const Vec3 middle = to_vector(
            random.near(random.awkward_position(), (reach + radius) * random.log_between(1, 30)));
        const Patch patch = globe_patch({middle, Arc::from_radians(radius)}, section);
        if (patch.count == 0) continue;
        ++patches;
        const Vec3 aside = normalized(cross(middle, to_vector(random.position())));
        const double angle = radius + Arc::from_chord(reach).radians();
        const Prefix farthest =
            with_centers_in(leaf_at(middle * std::cos(angle) + aside * std::sin(angle)), section);
        ASSERT_TRUE(is_sorted_and_holds(patch, farthest)) << i;
    }
    EXPECT_GT(patches, 100000);
}

TEST(KeyFormat, WhatNothingCanBoundHasItsOwnKey) {
    for (const double odd : {double{NAN}, double{INFINITY}, -double{INFINITY}, 0x1p127, -DBL_MAX}) {
        EXPECT_EQ(plane_key(Vec2{odd, 1}), 0xf400000000000001);
        EXPECT_EQ(plane_key(Vec2{1, odd}), 0xf400000000000001);
        EXPECT_EQ(plane_key(Rect{{0, 0}, {odd, 1}}), 0xf400000000000001);
        EXPECT_EQ(globe_key(LonLat{odd, 1}), 0x7e00000000000001U);
        EXPECT_EQ(globe_key(SpaceBox{{0, 0, 0}, {1, 1, odd}}), 0x7e00000000000001U);
    }
    EXPECT_EQ(kPlane.empty_key(), kAllKeys.last);
    EXPECT_EQ(kGlobe.empty_key(), 0x7fffffffffffffffU);
}

TEST(KeyFormat, TextRoundTrips) {
    EXPECT_EQ(format_key(0xab), "00000000000000ab");
    EXPECT_EQ(parse_key(" FFFFFFFFFFFFFFFf\n"), UINT64_MAX);
    for (const char* text : {"", "ab", "0x000000000000ab", "-00000000000000a", "00000000000000abc"})
        EXPECT_ERROR(parse_key(text), "sixteen hex digits");
}

TEST(Bucket, NeverDecreasesAlongTheKeys) {
    Random random(7);
    for (int i = 0; i < 200000; ++i) {
        const Key key = random.below(UINT64_MAX);
        const Key later = key + std::min(random.below(UINT64_MAX) >> random.below(64), ~key);
        const double size =
            i % 2 == 0 ? random.log_between(1e-50, 1e50) : random.log_between(1e-3, 1e8);
        ASSERT_LE(bucket_of(key, size), bucket_of(later, size))
            << key << " " << later << " " << size;
    }
    EXPECT_ERROR(bucket_of(1, -1), "size -1 is out of range");
}

TEST(Bucket, IsTheCoarsestCellThatIsSmallEnough) {
    Random random(8);
    const auto longest_side = [](Prefix prefix) {
        const Rect bounds = zone_of(prefix).bounds;
        return prefix.level() > 5 && prefix.level() % 2 == 0
                   ? bounds.diagonal()
                   : std::max(bounds.width(), bounds.height());
    };
    for (int i = 0; i < 5000; ++i) {
        const Vec2 p = awkward_point(random, 1e7);
        const double size = random.log_between(10, 1e9);
        const Prefix bucket(bucket_of(plane_key(p), size));
        ASSERT_TRUE(zone_of(bucket).bounds.contains(Rect::at(p)));
        ASSERT_LE(longest_side(bucket), size);
        ASSERT_GT(bucket.level() > 5 ? longest_side(bucket.parent()) : 2 * longest_side(bucket),
                  size);

        const Cell leaf = encode(random.position());
        ASSERT_EQ(bucket_of(leaf.key(), size), leaf.ancestor(level_for(size)).key());
    }
}

}  // namespace
}  // namespace sfc
