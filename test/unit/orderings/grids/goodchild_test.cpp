// The results of Goodchild and Shiren's paper.
#include "orderings/grids/goodchild.h"

#include <algorithm>
#include <set>

#include "core/cell/domain.h"
#include "orderings/support.h"

namespace sfc::orderings {
namespace {

const Grid& grid() { return find_grid("goodchild"); }

std::vector<Label> walk(const Label& start, std::string_view chain) {
    std::vector<Label> cells;
    ChainWalk steps(start, chain);
    while (const std::optional<Label> cell = steps.next()) cells.push_back(*cell);
    return cells;
}

TEST(Goodchild, WorkedExamples) {
    const Xy first = goodchild_project(grid().center(grid().parse("0.3023")));
    EXPECT_NEAR(first.x * 32, 23, 1e-12);
    EXPECT_NEAR(first.y * 32 * kSqrt3, 11, 1e-12);
    const Xy second = goodchild_project(grid().center(grid().parse("0.1003")));
    EXPECT_NEAR(second.x * 32, 17, 1e-12);
    EXPECT_NEAR(second.y * 32 * kSqrt3, 31, 1e-12);
    const LonLat third = goodchild_unproject(0, {23.0 / 32, 11 / (32 * kSqrt3)});
    EXPECT_EQ(grid().format(grid().encode(third, 4)), "0.3023");
}

TEST(Goodchild, TroyAddress) {
    EXPECT_EQ(grid().format(grid().encode({-73.6885, 42.7318}, 13)), "3.0223022113013");
}

TEST(Goodchild, PolarCellsAreHalfPiTimesEquatorialOnes) {
    const auto area_at = [](double lat) { return grid().area(grid().encode({45, lat}, 20)); };
    EXPECT_NEAR(area_at(90) / area_at(0), kPi / 2, 1e-6);
}

TEST(Goodchild, ProjectionRoundTrips) {
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
        const LonLat position = random.awkward_position();
        const LonLat back =
            goodchild_unproject(grid().encode(position, 0).face, goodchild_project(position));
        ASSERT_LT(length(to_vector(back) - to_vector(position)), 1e-14);
    }
    EXPECT_ERROR(goodchild_unproject(8, {0, 0}), "octant 8");
    EXPECT_ERROR(goodchild_unproject(0, {0.1, 0.5}), "outside the octant");
    EXPECT_ERROR(goodchild_unproject(0, {NAN, 0}), "outside the octant");
}

// The vertices are top, left, right, so the sides come as left, level, right.
TEST(Goodchild, DigitRulesAgreeWithTheGeometry) {
    std::vector<Label> labels;
    for (int level = 0; level <= 4; ++level) {
        for (const Label& label : all_labels(grid(), level)) labels.push_back(label);
    }
    Random random(2);
    for (int i = 0; i < 300; ++i) labels.push_back(grid().encode(random.awkward_position(), 30));
    for (const Label& label : labels) {
        const std::vector by_rule = {goodchild_neighbor(label, Side::kLeft),
                                     goodchild_neighbor(label, Side::kTop),
                                     goodchild_neighbor(label, Side::kRight)};
        ASSERT_EQ(by_rule, grid().side_neighbors(label)) << grid().format(label);
    }
}

TEST(Goodchild, ThreeHexagonsGiveTheTwelveNeighbors) {
    int checked = 0;
    for (const Label& label : all_labels(grid(), 4)) {
        const std::vector<Label> around = grid().vertex_neighbors(label);
        const auto is_elsewhere = [&](const Label& other) { return other.face != label.face; };
        if (std::any_of(around.begin(), around.end(), is_elsewhere)) continue;
        std::set<Label> found;
        for (const char* hexagon : {"RTLL", "LLTR", "TRRT"}) {
            const std::vector<Label> cells = walk(label, hexagon);
            found.insert(cells.begin() + 1, cells.end());
        }
        ASSERT_EQ(found.size(), 12U);
        ASSERT_EQ(std::vector(found.begin(), found.end()), around);
        ++checked;
    }
    EXPECT_EQ(checked, 8 * 13 * 13);
}

TEST(Goodchild, ChainCodesRoundTrip) {
    Random random(3);
    std::string chain;
    for (int i = 0; i < 2000; ++i) chain += "TLR"[random.below(3)];
    const Label start = grid().parse("5.02");
    const std::vector<Label> cells = walk(start, chain);
    std::string again;
    for (std::size_t i = 1; i < cells.size(); ++i) again += chain_step(cells[i - 1], cells[i]);
    EXPECT_EQ(again, chain);
    EXPECT_EQ(walk(start, " t l\xC2\xA0r\r\n"), walk(start, "TLR"));
    EXPECT_ERROR(walk(start, "TLX"), "Step 3 must be T, L or R");
    EXPECT_ERROR(chain_step(start, start), "are not neighbors");
    EXPECT_ERROR(find_side("up"), "top, left, right");
}

}  // namespace
}  // namespace sfc::orderings
