#include "core/sphere/outline.h"

#include <map>

#include "core/sphere/reference.h"
#include "support.h"

namespace sfc {
namespace {

using Turns = std::map<int, int>;

constexpr EdgeKind kArcs = EdgeKind::kGreatCircle;
constexpr EdgeKind kStraight = EdgeKind::kStraightInLonLat;

Turns turns_of(const Windings& windings) {
    Turns turns;
    for (const Windings::Entry& entry : windings.entries()) turns[entry.tag] = entry.turns;
    EXPECT_EQ(turns.size(), windings.entries().size());
    return turns;
}

Turns turns_round(const Outline& outline, LonLat p) {
    Windings windings;
    outline.find_windings(outline.origin(), to_vector(p), outline.edges(), windings);
    return turns_of(windings);
}

// By the angles that the edges subtend. With arcs, no ring may enclose the antipode of `p`.
Turns turns_by_angles(const std::vector<Chain>& chains, EdgeKind kind, LonLat p) {
    const auto on_globe = [](LonLat q) { return reference::at(q.lon, q.lat); };
    const auto bearing = [&](LonLat q) { return std::atan2(q.lat - p.lat, q.lon - p.lon); };
    Turns turns;
    for (const Chain& chain : chains) {
        if (chain.tag == Chain::kOpen) continue;
        reference::Real angle = 0;
        LonLat from = chain.positions.back();
        for (const LonLat to : chain.positions) {
            angle += kind == kArcs ? reference::turn_at(on_globe(p), on_globe(from), on_globe(to))
                                   : std::remainder(bearing(to) - bearing(from), 2 * kPi);
            from = to;
        }
        turns[chain.tag] += static_cast<int>(std::lround(angle / (2 * kPi)));
        if (turns[chain.tag] == 0) turns.erase(chain.tag);
    }
    return turns;
}

// Rings that cross themselves and each other, and a line, all through positions from `place`.
template <typename Place>
void check_tangle(Random& random, EdgeKind kind, Place place, int& enclosed) {
    std::vector<Chain> chains = {{{}, 0}, {{}, 0}, {{}, Chain::kOpen}, {{}, 3}};
    for (Chain& chain : chains) {
        chain.positions.resize(3 + random.below(9));
        std::generate(chain.positions.begin(), chain.positions.end(), place);
    }
    const Outline outline(chains, kind);
    const auto is_bounded = [&](const Vec3& p) {
        return (outline.bound().radius + Arc::tiny(kTolerance)).spans(outline.bound().center, p);
    };
    for (const Outline::EdgeId id : outline.edges()) {
        ASSERT_FALSE(outline.edge(id).is_long());
        ASSERT_TRUE(is_bounded(outline.edge(id).middle().point));
    }
    for (int i = 0; i < 20; ++i) {
        const LonLat p = place();
        const Turns wanted = turns_by_angles(chains, kind, p);
        ASSERT_EQ(turns_round(outline, p), wanted);
        ASSERT_TRUE(wanted.empty() || is_bounded(to_vector(p)));
        enclosed += wanted.empty() ? 0 : 1;
    }
}

TEST(Outline, WindsAsTheAnglesOfItsArcsSay) {
    Random random(1);
    int enclosed = 0;
    for (int round = 0; round < 200; ++round) {
        const LonLat center = random.awkward_position();
        const double size = random.log_between(1e-6, 0.9);
        ASSERT_NO_FATAL_FAILURE(check_tangle(
            random, kArcs, [&] { return random.near(center, size); }, enclosed))
            << round;
    }
    EXPECT_GT(enclosed, 1000);
}

TEST(Outline, WindsAsOnTheMapIfItsEdgesAreStraight) {
    Random random(2);
    int enclosed = 0;
    for (int round = 0; round < 200; ++round) {
        const double size = round % 4 == 0 ? 1 : random.log_between(1e-6, 1);
        const LonLat center = {random.between(-180, 180) * (1 - size),
                               random.between(-90, 90) * (1 - size)};
        const auto place = [&]() -> LonLat {
            return {center.lon + size * random.between(-180, 180),
                    center.lat + size * random.between(-90, 90)};
        };
        ASSERT_NO_FATAL_FAILURE(check_tangle(random, kStraight, place, enclosed)) << round;
    }
    EXPECT_GT(enclosed, 1000);
}

TEST(Outline, EnclosesTheSmallerSideOfAVastRing) {
    for (const double lat : {0.5, -0.5}) {
        const Outline outline({{{{0, lat}, {120, lat}, {-120, lat}}, 7}}, kArcs);
        EXPECT_EQ(turns_round(outline, {10, 100 * lat}), (Turns{{7, lat > 0 ? 1 : -1}}));
        EXPECT_EQ(turns_round(outline, {10, -100 * lat}), Turns());
    }
}

TEST(Outline, BoundsASmallRingClosely) {
    const Outline outline({{{{-1, 0}, {0, -1}, {1, 0}, {0, 1}}, 0}}, kArcs);
    EXPECT_EQ(outline.bound().center, (Vec3{1, 0, 0}));
    EXPECT_NEAR(outline.bound().radius.radians(), kRadiansPerDegree, 1e-15);
}

TEST(Outline, ClosesRingsAndPointsButNotLines) {
    const Outline outline({{{{0, 0}, {1, 0}, {0, 1}}, 4},
                           {{}, 5},
                           {{{1, 0}, {0, 0}}, Chain::kOpen},
                           {{{5, 5}}, Chain::kOpen}},
                          kArcs);
    std::vector<int> tags;
    for (const Outline::EdgeId id : outline.edges()) tags.push_back(outline.tag(id));
    ASSERT_EQ(tags, (std::vector<int>{4, 4, 4, Chain::kOpen, Chain::kOpen}));
    const auto ends = [&](int i) { return outline.ends(outline.edges()[i]); };
    EXPECT_EQ(ends(0), ends(3));
    EXPECT_NE(ends(0), ends(1));
    EXPECT_EQ(ends(4).first, ends(4).second);
}

TEST(Outline, FindsAClearPointWhereItsFirstChoiceIsTaken) {
    const Triangle t = {to_vector({0, 0}), to_vector({1, 0}), to_vector({0, 1})};
    const Vec3 first = Outline({{{{50, 50}}, Chain::kOpen}}, kArcs).clear_point_in(t, {});
    const Outline outline({{{to_lon_lat(first)}, Chain::kOpen}}, kArcs);
    const Vec3 second = outline.clear_point_in(t, outline.edges());
    EXPECT_GT(Sides(t).least_height(second), 0);
    EXPECT_GT(length(second - first), 1e-14);
}

TEST(Outline, RefusesWhatHasNoMeaning) {
    const auto ring = [](const std::vector<LonLat>& positions) {
        return Outline({{positions, 0}}, kArcs);
    };
    EXPECT_ERROR(ring({{10, 20}, {-170, -20}, {0, 0}}), "(10 20) and (-170 -20) are antipodal");
    EXPECT_ERROR(ring({{0, 0}, {120, 0}, {-120, 0}}), "exactly a hemisphere");
    EXPECT_ERROR(ring({{0, 0}, {1, 91}, {2, 0}}), "latitude 91");
    EXPECT_NO_THROW(check_vertex_count(kMaxVertices));
    EXPECT_ERROR(check_vertex_count(kMaxVertices + 1), "too large");

    Chain zigzag = {std::vector<LonLat>(kMaxVertices / 12, {-180, 0}), Chain::kOpen};
    for (std::size_t i = 0; i < zigzag.positions.size(); i += 2) zigzag.positions[i].lon = 180;
    EXPECT_ERROR(Outline({zigzag}, kStraight), "too large");
}

TEST(Windings, KeepOnlyTagsWhoseTurnsDoNotCancel) {
    Windings windings;
    for (const auto& [tag, turns] : {std::pair{0, 1}, {0, 1}, {1, 0}, {2, 1}, {2, -1}, {3, -1}})
        windings.add(tag, turns);
    EXPECT_EQ(turns_of(windings), (Turns{{0, 2}, {3, -1}}));
    windings.clear();
    EXPECT_TRUE(windings.entries().empty());
}

}  // namespace
}  // namespace sfc
