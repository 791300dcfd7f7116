// Format 2: what a key says of its box, and both searches against the boxes themselves.
#include <set>

#include "core/key/bucket.h"
#include "core/key/globe/search.h"
#include "core/key/layout.h"
#include "core/key/plane/search.h"
#include "core/key/plane/size_class.h"
#include "core/plane/box_rule.h"
#include "core/region/cell_metric.h"
#include "paged_keys.h"
#include "random_planes.h"

namespace sfc {
namespace {

// Of any size up to `scale`, and as often thin as not.
Rect any_box(Random& random, Vec2 corner, double scale) {
    const double length = scale * random.log_between(1e-9, 1);
    const double other = length * (random.below(2) == 0 ? 1 : random.log_between(1e-7, 1));
    const Vec2 size = random.below(2) == 0 ? Vec2{length, other} : Vec2{other, length};
    return Rect::at(corner).joined(Rect::at(
        {corner.x + size.x * random.between(-1, 1), corner.y + size.y * random.between(-1, 1)}));
}

// Round a few points of a line, which may follow a meridian or a parallel.
SpaceBox any_space_box(Random& random, LonLat start) {
    const double size = random.log_between(1e-6, 60);
    const std::uint64_t way = random.below(4);
    SpaceBox box = SpaceBox().joined(to_vector(start));
    for (int i = 0; i < 3; ++i) {
        const LonLat next = {start.lon + (way == 0 ? 0 : random.between(0, size)),
                             start.lat + (way == 1 ? 0 : random.between(0, size))};
        box = box.joined(to_vector({next.lon, std::min(next.lat, 90.0)}));
    }
    return box.grown(random.between(0, 6e-8));
}

bool holds(const Patch& patch, Prefix leaf) {
    return patch.count == 0 ||
           std::any_of(patch.prefixes.begin(), patch.prefixes.begin() + patch.count,
                       [leaf](Prefix each) { return each.contains(leaf); });
}

template <typename Box>
PagedKeys index_of(std::vector<Box>& rows, Key (*key_of)(const Box&)) {
    std::sort(rows.begin(), rows.end(),
              [&](const Box& a, const Box& b) { return key_of(a) < key_of(b); });
    std::vector<Key> keys(rows.size());
    std::transform(rows.begin(), rows.end(), keys.begin(), key_of);
    return {keys, 100};
}

TEST(FineKey, EachCellHasAPathOfItsOwn) {
    for (int size_class = 1; size_class <= 3; ++size_class) {
        const int cells = 1 << 2 * size_class;
        const double side = 2.0 / cells;
        std::set<std::uint64_t> paths;
        for (int i = 0; i < cells * cells; ++i) {
            const Vec2 low = {-1 + i % cells * side,
                              -1 + (i - i % cells) / static_cast<double>(cells) * side};
            const Rect cell = {low, {low.x + side, low.y + side}};
            const box_code::Code code =
                box_code::code_of(cell, rings::kUnitRing).value_or(box_code::Code{});
            ASSERT_EQ(code.size_class, size_class);
            paths.insert(code.bits >> (box_code::kBits - box_code::cell_digits(size_class)));
        }
        EXPECT_EQ(paths.size(), static_cast<std::size_t>(cells * cells));
    }
}

TEST(FinePlaneKey, EveryPrefixHoldsItsBoxAndTheKeyHoldsItClosely) {
    Random random(1);
    std::set<int> classes;
    for (int i = 0; i < 30000; ++i) {
        const double scale = random.log_between(1, 1e8);
        const Rect box = any_box(random, awkward_point(random, scale), 2 * scale);
        const Prefix leaf(fine_plane_key(box));
        classes.insert(kPlane.fine_class_of(leaf));
        for (int level = i % 2 * 2; level <= kLeafLevel; level += 2 - level % 2) {
            const Zone zone = zone_of(leaf.ancestor(level));
            ASSERT_TRUE(zone.bounds.contains(box)) << i << " " << level;
            ASSERT_TRUE(zone.may_meet(Rect::at(box.low)) && zone.may_meet(Rect::at(box.high)));
            ASSERT_TRUE(zone.lengths.overlaps({box.longer_side(), box.longer_side()})) << i;
        }
        Rect bounds;
        const Key key = leaf.key();
        ASSERT_EQ(bound_rows(&key, 1, &bounds), Rows::kBoxes);
        ASSERT_TRUE(bounds.contains(box) && zone_of(leaf).bounds.contains(bounds)) << i;
        ASSERT_TRUE(box.grown(slack_of_shape(key)).contains(bounds)) << i;
        if (kPlane.fine_class_of(leaf) == 0) continue;
        ASSERT_TRUE(box.grown(1.2 * box.longer_side() + 0x1p-21 * box.outermost()).contains(bounds))
            << i;
    }
    EXPECT_EQ(classes.size(), kFineClassCount + 1U);
}

TEST(FinePlaneKey, IsFarFinerForSmallAndForThinShapes) {
    const auto bounds_of = [](const Rect& box) {
        return zone_of(Prefix(fine_plane_key(box))).bounds;
    };
    EXPECT_EQ(bounds_of({{500000.25, 5400000}, {500000.75, 5400000.5}}).longer_side(), 1);
    EXPECT_EQ(bounds_of({{500000, 5400000.5}, {550000, 5400000.5}}).height(), 1);
    EXPECT_EQ(bounds_of({{500000.5, 5400000}, {500000.5, 5402000}}).width(), 2);
}

TEST(FinePlaneKey, FallsBackOnFormatOneOutsideItsRings) {
    for (const double x : {0.0, 0.2, 2e9, 1e38, double{NAN}}) {
        const Rect box = {{x, 0}, {1.1 * x, 0.01}};
        EXPECT_EQ(fine_plane_key(box), plane_key(box)) << x;
    }
}

TEST(FinePlaneKey, TheExtentAndThePatchHoldEveryShapeThatTouches) {
    Random random(2);
    int patches = 0;
    for (int i = 0; i < 200000; ++i) {
        const double scale = random.log_between(1, 1e9);
        const Vec2 p = awkward_point(random, scale);
        const Prefix leaf(fine_plane_key(any_box(random, p, scale)));
        const Rect rect = any_box(random, p, i % 2 * scale);
        const Prefix section = SizeClass::of(leaf)->section;
        ASSERT_TRUE(plane_extent(rect, section).prefix.value_or(section).contains(leaf)) << i;
        const Patch patch = plane_patch(rect, section);
        ASSERT_TRUE(holds(patch, leaf)) << i;
        patches += patch.count > 0 ? 1 : 0;
    }
    EXPECT_GT(patches, 100000);
}

TEST(FinePlaneKey, SearchesFindWhatBruteForceDoes) {
    Random random(3);
    std::vector<Rect> rows(5000);
    for (Rect& row : rows) row = any_box(random, awkward_point(random, 1000), 500);
    PagedKeys index = index_of(rows, fine_plane_key);
    const KeyLayout layout = layout_of(kPlane, KeyVersion::kFine);
    using Kind = BoxRule::Kind;
    for (int round = 0; round < 300; ++round) {
        const Rect& some = rows[random.below(rows.size())];
        const Rect rect = round % 5 == 0 ? some : any_box(random, some.low, 2000);
        const Kind kind = std::array{Kind::kMeets, Kind::kHolds, Kind::kLiesWithin}[round % 3];
        const Window window(rect);
        const BoxRule rule(window, kind, rect, true);
        const PlaneCondition condition(rule);
        const std::vector<std::size_t> found = search_range(index, condition, layout);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const bool passes = kind == Kind::kMeets   ? rect.meets(rows[i])
                                : kind == Kind::kHolds ? rows[i].contains(rect)
                                                       : rect.contains(rows[i]);
            ASSERT_TRUE(passes ? std::binary_search(found.begin(), found.end(), i)
                               : condition.judge_key(index.keys()[i]) != Verdict::kYes)
                << round << " " << i;
        }
    }
    for (int round = 0; round < 30; ++round) {
        const Vec2 p = awkward_point(random, 1500);
        std::vector<double> bounds;
        const std::vector<std::size_t> order = search_nearest(
            index, PlaneMetric(PointOrigin(p)), unbounded(), layout, SIZE_MAX, &bounds);
        ASSERT_EQ(order.size(), rows.size());
        double least_later = INFINITY;
        for (std::size_t n = order.size(); n-- > 0;) {
            least_later = std::min(least_later, rows[order[n]].gap(Rect::at(p)));
            ASSERT_LE(bounds[n], least_later) << round;
        }
    }
}

TEST(FinePlaneKey, ParallelLinesTakeFewPages) {
    std::vector<Rect> rows(50000);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const double y = 5400000.0 + static_cast<double>(i);
        rows[i] = {{500000, y}, {550000, y}};
    }
    PagedKeys index = index_of(rows, fine_plane_key);
    const Window window(Rect::at({520000, 5420000.5}).grown(5));
    const KeyLayout layout = layout_of(kPlane, KeyVersion::kFine);
    EXPECT_EQ(search_range(index, PlaneCondition(window), layout).size(), 11U);
    EXPECT_LE(index.reads, 10U);
}

TEST(FineGlobeKey, EveryPrefixAndThePatchHoldItsBox) {
    Random random(4);
    int fine = 0;
    for (int i = 0; i < 30000; ++i) {
        const SpaceBox box = any_space_box(random, random.awkward_position());
        const Prefix leaf(fine_globe_key(box));
        if (kGlobe.fine_class_of(leaf) == 0) continue;
        ++fine;
        const auto side = [&](double low, double high) {
            return random.below(2) == 0 ? low : high;
        };
        const FaceProbe corner(
            SpaceBox().joined({side(box.low.x, box.high.x), side(box.low.y, box.high.y),
                               side(box.low.z, box.high.z)}));
        for (int level = kGlobe.fine_level(); level <= kLeafLevel; ++level)
            ASSERT_EQ(corner.gap_within(leaf.ancestor(level)), 0) << i << " " << level;
        const Prefix section = leaf.ancestor(kGlobe.fine_level());
        ASSERT_TRUE(corner.extent_in(section, 0).prefix.value_or(section).contains(leaf)) << i;
        ASSERT_TRUE(holds(corner.patch_in(section, 0), leaf)) << i;
    }
    EXPECT_GT(fine, 27000);
}

TEST(FineGlobeKey, SearchesFindWhatBruteForceDoes) {
    Random random(5);
    std::vector<LonLat> places(40);
    for (LonLat& place : places)
        place = random.below(3) == 0 ? LonLat{45, 61.04} : random.awkward_position();
    const auto some_place = [&] {
        return random.near(places[random.below(places.size())], random.log_between(1e-6, 5));
    };
    std::vector<SpaceBox> rows(5000);
    for (SpaceBox& row : rows) row = any_space_box(random, some_place());
    PagedKeys index = index_of(rows, fine_globe_key);
    const KeyLayout layout = layout_of(kGlobe, KeyVersion::kFine);
    for (int round = 0; round < 200; ++round) {
        const SpaceBox box = any_space_box(random, some_place());
        const Cap cap = {to_vector(some_place()), Arc::from_radians(random.log_between(1e-8, 0.3))};
        const auto by_box = search_range(index, GlobeCondition(nothing(), box), layout);
        const auto by_cap = search_range(index, GlobeCondition(nothing(), cap), layout);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            ASSERT_TRUE(!rows[i].meets(box) || std::binary_search(by_box.begin(), by_box.end(), i));
            ASSERT_TRUE(rows[i].gap_from(cap.center) > cap.radius.chord() ||
                        std::binary_search(by_cap.begin(), by_cap.end(), i));
        }
    }
    for (int round = 0; round < 30; ++round) {
        const Origin origin(some_place());
        const Vec3 p = origin.bound().center;
        const CellMetric points(origin, CellMetric::Scale{1, 1, 0});
        std::vector<double> bounds;
        const std::vector<std::size_t> order = search_nearest(
            index, GlobeMetric(points, p, 0), unbounded(), layout, SIZE_MAX, &bounds);
        ASSERT_EQ(order.size(), rows.size());
        double least_later = INFINITY;
        for (std::size_t n = order.size(); n-- > 0;) {
            least_later = std::min(least_later, rows[order[n]].gap_from(p));
            ASSERT_LE(bounds[n], Arc::from_chord(least_later).half_tangent() * (1 + 1e-12))
                << round;
        }
    }
}

TEST(FineKey, ABucketIsNearTheCenterOfItsShape) {
    Random random(6);
    for (int i = 0; i < 20000; ++i) {
        const double size = random.log_between(1, 1e6);
        const Rect box = any_box(random, awkward_point(random, 1e6), 1e5);
        const Vec2 center =
            center_of_key(bucket_of(fine_plane_key(box), size)).value_or(Vec2{NAN, NAN});
        ASSERT_TRUE(box.grown(size + box.longer_side() + 0.5).contains(Rect::at(center))) << i;

        const SpaceBox bounds = any_space_box(random, random.position());
        const Key key = fine_globe_key(bounds);
        if (kGlobe.fine_class_of(Prefix(key)) == 0) continue;
        const Vec2 place = center_of_key(bucket_of(key, size)).value_or(Vec2{NAN, NAN});
        ASSERT_LE(bounds.gap_from(to_vector(as_lon_lat(place))),
                  (1.5 * size + 5) / kEarthRadius + length(bounds.high - bounds.low))
            << i;
    }
}

}  // namespace
}  // namespace sfc
