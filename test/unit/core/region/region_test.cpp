#include <algorithm>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/region/cover.h"
#include "core/region/region_spec.h"
#include "core/sphere/sphere.h"
#include "core/support/interrupt.h"
#include "random_regions.h"

namespace sfc {
namespace {

Sample any_region(Random& random) {
    const double size =
        random.below(2) == 0 ? random.between(0.01, 3.3) : random.log_between(1e-8, 1);
    return random_region(random, random.awkward_position(), size);
}

// A cell that is likely to be near the border and of a telling size.
Cell cell_near(Random& random, const Sample& sample) {
    const double scale = sample.size * random.log_between(1e-3, 2);
    const LonLat p = random.near(sample.border[random.below(sample.border.size())], scale);
    return encode(p).ancestor(
        level_of_radius(Arc::from_radians(scale * random.log_between(0.01, 2))));
}

TEST(Region, AgreesWithAnIndependentTestOfPoints) {
    Random random(1);
    std::array<int, 3> seen = {};
    for (int round = 0; round < 1200; ++round) {
        const Sample sample = any_region(random);
        for (int i = 0; i < 60; ++i) {
            const Cell cell = cell_near(random, sample);
            const Verdict verdict = sample.region->judge(cell, Rigor::kExact);
            ++seen[static_cast<int>(verdict)];
            if (verdict == Verdict::kMaybe) continue;
            const Triangle t = triangle_of(cell);
            for (int k = 0; k < 6; ++k) {
                const Vec3 p = t.a * random.log_between(1e-2, 1) +
                               t.b * random.log_between(1e-2, 1) +
                               t.c * random.log_between(1e-2, 1);
                ASSERT_EQ(sample.holds(to_lon_lat(p)), verdict == Verdict::kYes)
                    << round << " " << format_cell(cell);
            }
        }
    }
    for (const int count : seen) EXPECT_GT(count, 5000);
}

TEST(Region, SettlesLeavesThatAreClearOfItsBorder) {
    Random random(2);
    int crossing = 0;
    for (int round = 0; round < 400; ++round) {
        const Sample sample = random_region(random, random.position(), random.log_between(1e-2, 3));
        for (int i = 0; i < 200; ++i) {
            const LonLat p = random.near(sample.center, 2 * sample.size);
            const Verdict verdict = sample.region->judge(encode(p), Rigor::kExact);
            if (verdict == Verdict::kMaybe) {
                ++crossing;
            } else {
                ASSERT_EQ(sample.holds(p), verdict == Verdict::kYes) << round;
            }
        }
    }
    EXPECT_LT(crossing, 3);
}

TEST(Region, TouchesTheCellsOfPointsOnItsBorder) {
    Random random(3);
    for (int round = 0; round < 2000; ++round) {
        const Sample sample = any_region(random);
        for (const LonLat p : sample.border) {
            for (const int level : {kLeafLevel, random.level()}) {
                ASSERT_NE(sample.region->judge(encode(p).ancestor(level), Rigor::kExact),
                          Verdict::kNo)
                    << round;
            }
        }
    }
}

TEST(Region, CautiousAnswersHoldForDescendants) {
    Random random(4);
    for (int round = 0; round < 1500; ++round) {
        const Sample sample = any_region(random);
        for (const LonLat p : sample.border) {
            const Cell leaf = encode(random.near(p, random.log_between(1e-15, 1e-7)));
            Verdict promised = Verdict::kMaybe;
            for (int level = 0; level <= kLeafLevel; ++level) {
                const Cell cell = leaf.ancestor(level);
                if (promised == Verdict::kMaybe)
                    promised = sample.region->judge(cell, Rigor::kCautious);
                if (promised == Verdict::kMaybe) continue;
                ASSERT_EQ(sample.region->judge(cell, Rigor::kExact), promised) << round;
            }
        }
    }
}

TEST(Circle, ErrsTowardsTouchingByLessThanAMicrometre) {
    Random random(5);
    for (int i = 0; i < 20000; ++i) {
        const Cell cell = random.cell(random.level());
        const Vec3 away = i % 2 == 0 ? center_of(cell) : -center_of(cell);
        const Origin target(random.near(to_lon_lat(away), random.log_between(1e-9, 2)));
        const double metres = target.distance_to(cell).metres();
        ASSERT_NE(Circle(target, metres).judge(cell, Rigor::kExact), Verdict::kNo);
        if (metres < 1e-6) continue;
        ASSERT_EQ(Circle(target, metres - 1e-6).judge(cell, Rigor::kExact), Verdict::kNo);
    }
}

TEST(Origin, DistanceIsTheLeastOverTheOutline) {
    Random random(6);
    for (int i = 0; i < 1000; ++i) {
        const Cell cell = random.cell(random.level());
        const double size = cell_radius(cell.level()).radians();
        const LonLat p = random.near(decode(cell), size * random.log_between(0.1, 100));
        const Triangle t = triangle_of(cell);
        double least = cell.contains(encode(p)) ? 0 : kPi;
        for (const auto& [from, to] : {std::pair(t.a, t.b), {t.b, t.c}, {t.c, t.a}}) {
            for (int k = 0; k <= 500; ++k) {
                const Vec3 q = normalized(from * k + to * (500 - k));
                least = std::min(least, Arc::between(q, to_vector(p)).radians());
            }
        }
        const double measured = Origin(p).distance_to(cell).radians();
        ASSERT_LE(measured, least + 1e-14);
        ASSERT_GE(measured, least - size / 300);

        const Cell other = encode(p).ancestor(random.level());
        ASSERT_EQ(Origin(other).distance_to(cell).metres(),
                  Origin(cell).distance_to(other).metres());
        ASSERT_LE(Origin(other).distance_to(cell).radians(), measured + 1e-14);
    }
}

TEST(Region, HoldsCellsThatLieAgainstItsBorder) {
    const Box octant({0, 0}, {90, 90});
    const Polygon same({{{0, 0}, {90, 0}, {0, 90}}}, EdgeKind::kGreatCircle);
    const Polygon planar({{{0, 0}, {90, 0}, {90, 90}, {0, 90}}}, EdgeKind::kStraightInLonLat);
    for (const Region* region : std::initializer_list<const Region*>{&octant, &same, &planar}) {
        int inside = 0;
        for (const Cell cell : all_cells(6))
            inside += region->judge(cell, Rigor::kExact) == Verdict::kYes;
        EXPECT_EQ(inside, 12 * 64 / 8);
    }
}

TEST(Polygon, EnclosesTheSmallerSideOfAWanderingRing) {
    for (const double shift : {-1.0, 1.0}) {
        for (const double direction : {-1.0, 1.0}) {
            Ring ring;
            for (int lon = -180; lon < 180; lon += 5) {
                ring.push_back(
                    {direction * lon, shift + 40 * std::sin(2 * lon * kRadiansPerDegree)});
            }
            const Polygon polygon({ring}, EdgeKind::kGreatCircle);
            EXPECT_EQ(polygon.judge(encode({0, 80 * shift}), Rigor::kExact), Verdict::kYes);
            EXPECT_EQ(polygon.judge(encode({0, -80 * shift}), Rigor::kExact), Verdict::kNo);
        }
    }
}

TEST(Cover, HoldsTheRegionWithinItsBudget) {
    Random random(7);
    for (int round = 0; round < 400; ++round) {
        const Sample sample = any_region(random);
        const int budget = 1 + static_cast<int>(random.below(40));
        const std::vector<Cell> cells = cover(*sample.region, budget);
        const std::vector<KeyRange> ranges = cover_ranges(*sample.region, budget);
        std::vector<int> roots;
        roots.reserve(cells.size());
        for (const Cell cell : cells) roots.push_back(cell.root());
        ASSERT_LE(
            cells.size(),
            std::max<std::size_t>(budget, std::unique(roots.begin(), roots.end()) - roots.begin()));
        ASSERT_LE(ranges.size(), budget);
        for (int i = 0; i < 100; ++i) {
            const Cell leaf = encode(decode(cell_near(random, sample)));
            if (sample.region->judge(leaf, Rigor::kExact) == Verdict::kNo) continue;
            ASSERT_TRUE(
                std::any_of(cells.begin(), cells.end(), [&](Cell c) { return c.contains(leaf); }));
            ASSERT_TRUE(std::any_of(ranges.begin(), ranges.end(),
                                    [&](KeyRange r) { return r.contains(leaf.key()); }));
        }
    }
}

TEST(Fill, ListsExactlyTheTouchingCells) {
    Random random(8);
    for (int round = 0; round < 150; ++round) {
        const Sample sample = any_region(random);
        const int level = static_cast<int>(random.below(8));
        Fill fill(*sample.region, level);
        for (const Cell cell : all_cells(level)) {
            if (sample.region->judge(cell, Rigor::kExact) != Verdict::kNo) {
                ASSERT_EQ(fill.next(), cell);
            }
        }
        ASSERT_FALSE(fill.next());
    }
}

TEST(RegionSpec, RoundTripsThroughTextAndBytes) {
    for (const char* text : {"CIRCLE(2.2945 48.8584,5000)", "BOX(170 -20,-170 -0)",
                             "POLYGON((0 0,1e-300 1,0.30000000000000004 0),(5 5,6 5,5 6))",
                             "PLANAR POLYGON((-180 -90,180 -90,180 0))"}) {
        const std::string bytes = serialize_region(parse_region(text));
        EXPECT_EQ(format_region(deserialize_region(bytes)), text);
        EXPECT_ERROR(deserialize_region(bytes + "x"), "1 bytes are left over");
        for (std::size_t size = 0; size < bytes.size(); ++size) {
            EXPECT_ERROR(deserialize_region(bytes.substr(0, size)), "invalid binary form");
        }
    }
}

TEST(PastedText, ReadsTheSameOrNamesTheOddCharacter) {
    for (const std::string space : {" ", "\r\n", "\t", "\u00A0", "\u202F", "\uFEFF"}) {
        const auto spaced = [&space](std::string_view pattern) {
            std::string text;
            for (const char c : pattern) text += c == '_' ? space : std::string(1, c);
            return text;
        };
        EXPECT_EQ(format_cell(parse_cell(spaced("_6B0_/_5_"))), "6b0/5");
        EXPECT_EQ(format_region(parse_region(spaced("_box(1_2,_3 4)_"))), "BOX(1 2,3 4)");
    }
    EXPECT_ERROR(parse_cell("6b0/5\u200E"), "look like another: 0xe2 0x80 0x8e.");
    EXPECT_ERROR(parse_cell("6b0/5\xA0"), "look like another: 0xa0.");
    EXPECT_ERROR(parse_region("BOX(1 \u22122,3 4)"), "look like another: 0xe2 0x88 0x92.");
    EXPECT_ERROR(parse_region("BOX(1\u20092,3 4)"), "look like another: 0xe2 0x80 0x89.");
    EXPECT_EQ(error_of([] {
                  parse_cell(
                      "\uFEFF"
                      "6b0");
              }).find("0x"),
              std::string::npos);
    EXPECT_ERROR(parse_region("BOX(1 2,3 4 \r\n"), "but found the end");
}

// Each of these edges would be cut in sixteen, so the limit on vertices alone would allow
// gigabytes.
TEST(Polygon, CountsLongEdgesAgainstTheLimit) {
    Ring ring;
    for (int i = 0; i < 400'000; ++i) ring.push_back({i % 2 == 0 ? -180.0 : 180.0, i * 1e-5});
    EXPECT_ERROR(Polygon({ring}, EdgeKind::kStraightInLonLat), "5200000 vertices is too large");
    EXPECT_EQ(error_of([&] { Polygon({ring}, EdgeKind::kGreatCircle); }), "no error");
}

TEST(Outline, CountsTheTurnsOfEachOfManyNestedRings) {
    constexpr int kRings = 50'000;
    std::vector<Chain> chains;
    for (int tag = 0; tag < kRings; ++tag) {
        const double r = 1e-4 * (tag + 1);
        chains.push_back({{{r, 0}, {0, r}, {-r, 0}, {0, -r}}, tag});
    }
    const Outline outline(chains, EdgeKind::kGreatCircle);
    Landmark from = outline.origin();
    for (const int first : {10, 40'000, 25'000}) {
        Landmark to = {to_vector({1e-4 * (first + 0.5), 1e-6}), {}};
        outline.find_windings(from, to.point, outline.edges(), to.windings);
        int tag = first;
        for (const Windings::Entry entry : to.windings.entries()) {
            ASSERT_EQ(entry.tag, tag++);
            ASSERT_EQ(entry.turns, 1);
        }
        EXPECT_EQ(tag, kRings);
        from = to;
    }
}

TEST(Polygon, CanBeCancelledBetweenQuestionsThatEachTakeThousandsOfEdges) {
    Ring ring = {{5, 5}};
    for (int i = 0; i < 4000; ++i) ring.push_back({10.0 * (i % 2), 0});
    const Polygon polygon({ring}, EdgeKind::kGreatCircle);
    static int checks;
    interrupt_hook = [] { ++checks; };
    for (int i = 1; i < 10; ++i) {
        checks = 0;
        EXPECT_EQ(polygon.judge(encode({1.0 * i, -1e-6}), Rigor::kExact), Verdict::kNo);
        EXPECT_GT(checks, 0);
    }
    interrupt_hook = nullptr;
}

}  // namespace
}  // namespace sfc
