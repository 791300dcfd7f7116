#include "core/lonlat/map_images.h"

#include "core/cell/format/encode.h"
#include "core/search/condition.h"
#include "support.h"

namespace sfc {
namespace {

// Often on an edge of the map, or on a meridian where cells end.
LonLat any_position(Random& random) {
    LonLat p = {random.between(-180, 360), random.between(-90, 90)};
    if (random.below(3) == 0) p.lon = 45 * std::round(p.lon / 45);
    if (random.below(3) == 0) p.lat = std::copysign(90 - random.log_between(1e-15, 10), p.lat);
    return p;
}

TEST(MapImages, HoldEveryPositionOfTheCell) {
    Random random(1);
    for (int i = 0; i < 20'000; ++i) {
        const LonLat p = any_position(random);
        const LonLat other = any_position(random);
        const double nearby = random.log_between(1e-6, 10);
        const Vec2 focus = i % 3 == 0   ? Vec2{other.lon, other.lat}
                           : i % 3 == 1 ? Vec2{p.lon + nearby, p.lat - nearby}
                                        : Vec2{p.lon + (p.lon < 180 ? 180 : -180), p.lat};
        const MapImages images(kWideMap, focus);
        for (int level = i % 3; level <= kLeafLevel; level += 3) {
            bool is_held = false;
            images.for_each(encode(p).ancestor(level), [&](const Rect& image) {
                is_held = is_held || image.contains(Rect::at({p.lon, p.lat}));
            });
            ASSERT_TRUE(is_held) << p.lon << ' ' << p.lat << " at level " << level;
        }
    }
}

TEST(MapImages, OfLeavesNearTheFocusComeInBatches) {
    Random random(2);
    int batches = 0;
    for (int i = 0; i < 3000; ++i) {
        const LonLat focus = random.awkward_position();
        const LonLat hub = random.near(focus, random.log_between(1e-9, 1));
        std::vector<LonLat> points;
        std::vector<Key> keys;
        for (int j = 0; j < 3 + i % 30; ++j) {
            points.push_back(random.near(hub, 1e-6));
            if (i % 2 == 0 && points[j].lon < 0 && j % 2 == 0) points[j].lon += 360;
            keys.push_back(encode(points[j]).key());
        }
        std::array<Rect, kKeyBatch> images;
        if (!MapImages(i % 2 == 0 ? kWideMap : kMap, {focus.lon, focus.lat})
                 .place_leaves(keys.data(), keys.size(), images.data()))
            continue;
        ++batches;
        for (std::size_t j = 0; j < keys.size(); ++j)
            ASSERT_TRUE(images[j].contains(Rect::at({points[j].lon, points[j].lat}))) << i;
    }
    EXPECT_GT(batches, 500);
}

TEST(MapImages, OfALeafIsOneSmallRectangle) {
    int count = 0;
    MapImages(kMap, {-70, 40}).for_each(encode({-70.1, 40.1}), [&count](const Rect& image) {
        ++count;
        EXPECT_LT(image.diagonal(), 1e-6);
    });
    EXPECT_EQ(count, 1);
}

}  // namespace
}  // namespace sfc
