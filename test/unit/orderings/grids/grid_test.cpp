#include <algorithm>
#include <set>

#include "core/support/bits.h"
#include "orderings/support.h"

namespace sfc::orderings {
namespace {

using Labels = std::vector<Label>;

class EveryGrid : public testing::TestWithParam<const char*> {
  protected:
    const Grid& grid() const { return find_grid(GetParam()); }
    bool is(std::string_view name) const { return grid().notation().grid == name; }
    int max_level() const { return grid().notation().max_level; }
    int coarse_levels() const { return is("sierpinski") ? 5 : 3; }
};

INSTANTIATE_TEST_SUITE_P(Orderings, EveryGrid, testing::ValuesIn(kGridNames),
                         [](const auto& info) { return info.param; });

std::vector<Vec3> corners_of(const Grid& grid, const Label& label) {
    std::vector<Vec3> corners;
    for (const LonLat vertex : grid.vertices(label)) corners.push_back(to_vector(vertex));
    return corners;
}

bool has_corner(const std::vector<Vec3>& corners, const Vec3& p) {
    return std::any_of(corners.begin(), corners.end(),
                       [&](const Vec3& q) { return squared_length(p - q) < 1e-26; });
}

bool share_a_side(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (has_corner(b, a[i]) && has_corner(b, a[(i + 1) % a.size()])) return true;
    }
    return false;
}

bool share_a_corner(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    return std::any_of(a.begin(), a.end(), [&](const Vec3& p) { return has_corner(b, p); });
}

Labels sorted(Labels labels) {
    std::sort(labels.begin(), labels.end());
    return labels;
}

TEST_P(EveryGrid, CoarseCellsRoundTripAndTileTheGlobe) {
    for (int level = 0; level <= coarse_levels() + 1; ++level) {
        double area = 0;
        std::set<std::string> texts;
        const Labels labels = all_labels(grid(), level);
        for (const Label& label : labels) {
            ASSERT_EQ(grid().encode(grid().center(label), level), label) << grid().format(label);
            ASSERT_EQ(grid().parse(grid().format(label)), label);
            texts.insert(grid().format(label));
            area += grid().area(label);
        }
        EXPECT_EQ(texts.size(), grid().roots().size() << (level * grid().notation().digit_bits()));
        EXPECT_NEAR(area, 4 * kPi, 1e-11);
        Labels by_text;
        for (const std::string& text : texts) by_text.push_back(grid().parse(text));
        EXPECT_EQ(by_text, sorted(labels));
    }
}

TEST_P(EveryGrid, NeighborsAreTheCellsThatShareSidesAndCorners) {
    for (int level = 0; level <= coarse_levels(); ++level) {
        const Labels labels = sorted(all_labels(grid(), level));
        std::vector<std::vector<Vec3>> corners;
        for (const Label& label : labels) corners.push_back(corners_of(grid(), label));
        for (std::size_t i = 0; i < labels.size(); ++i) {
            Labels by_side;
            Labels by_corner;
            for (std::size_t j = 0; j < labels.size(); ++j) {
                if (i == j || !share_a_corner(corners[i], corners[j])) continue;
                by_corner.push_back(labels[j]);
                if (share_a_side(corners[i], corners[j])) by_side.push_back(labels[j]);
            }
            ASSERT_EQ(sorted(grid().side_neighbors(labels[i])), by_side)
                << grid().format(labels[i]);
            ASSERT_EQ(grid().vertex_neighbors(labels[i]), by_corner) << grid().format(labels[i]);
        }
    }
}

TEST_P(EveryGrid, ChildrenFillTheirParentInOrder) {
    for (const Label& parent : all_labels(grid(), 2)) {
        for (const int level : {2, 3, 4}) {
            const Labels children = descendants(grid(), parent, level);
            ASSERT_EQ(children, sorted(children));
            double area = 0;
            for (const Label& child : children) {
                ASSERT_EQ(grid().ancestor(child, 2), parent);
                ASSERT_EQ(grid().encode(grid().center(child), 2), parent);
                area += grid().area(child);
            }
            ASSERT_NEAR(area / grid().area(parent), 1, 1e-12);
        }
        const Label first = Descendants(grid(), parent, max_level()).next().value_or(Label{});
        ASSERT_EQ(grid().ancestor(first, 2), parent);
    }
}

TEST_P(EveryGrid, DeepCellsHoldTheirPositionsAndNest) {
    Random random(1);
    for (int i = 0; i < 500; ++i) {
        const LonLat position = random.awkward_position();
        const Label leaf = grid().encode(position, max_level());
        ASSERT_LT(length(to_vector(grid().center(leaf)) - to_vector(position)) * kEarthRadius,
                  0.02);
        ASSERT_EQ(grid().encode(grid().center(leaf), max_level()), leaf);
        ASSERT_EQ(grid().parse(grid().format(leaf)), leaf);
        const auto level = static_cast<int>(random.below(max_level()));
        ASSERT_EQ(grid().encode(position, level), grid().ancestor(leaf, level));

        const Label parent = grid().ancestor(leaf, max_level() - 1);
        double area = 0;
        for (const Label& child : descendants(grid(), parent, max_level()))
            area += grid().area(child);
        ASSERT_NEAR(area / grid().area(parent), 1, 1e-5);

        for (const Label& other : grid().side_neighbors(leaf)) {
            ASSERT_TRUE(share_a_side(corners_of(grid(), leaf), corners_of(grid(), other)));
            const Labels back = grid().side_neighbors(other);
            ASSERT_EQ(std::count(back.begin(), back.end(), leaf), 1);
        }
    }
}

TEST_P(EveryGrid, OnePlaceHasOneLabel) {
    const auto at = [&](double lon, double lat) { return grid().encode({lon, lat}, max_level()); };
    EXPECT_EQ(at(-180, 10), at(180, 10));
    EXPECT_EQ(at(360, -10), at(-0.0, -10));
    EXPECT_EQ(at(270, 0), at(-90, -0.0));
    EXPECT_EQ(at(0, 90), at(-123, 90));
    EXPECT_EQ(at(0, -90), at(200, -90));
}

TEST_P(EveryGrid, EnclosureIsTheSmallestCellAroundThePositions) {
    Random random(2);
    for (int i = 0; i < 100; ++i) {
        const LonLat a = random.position();
        const std::array positions = {a, random.near(a, random.log_between(1e-9, 1)),
                                      random.near(a, 1e-5)};
        Enclosure enclosure(grid());
        for (const LonLat position : positions) enclosure.add(position);
        std::optional<Label> expected;
        for (int level = 0; level <= max_level(); ++level) {
            std::set<Label> cells;
            for (const LonLat position : positions) cells.insert(grid().encode(position, level));
            if (cells.size() == 1) expected = *cells.begin();
        }
        ASSERT_EQ(enclosure.cell(), expected);
    }
}

TEST_P(EveryGrid, ReadsPastedLabelsAndRejectsBadArguments) {
    const Label label = grid().encode({10, 20}, 5);
    const std::string text = grid().format(label);
    EXPECT_EQ(grid().parse("\xEF\xBB\xBF\xC2\xA0" + text + " \r\n"), label);
    EXPECT_ERROR(grid().parse(""), "A label is a base face");
    EXPECT_ERROR(grid().parse("x" + text), "The base face must be");
    EXPECT_ERROR(grid().parse("1.1 11"), "Character 2 after");
    EXPECT_ERROR(grid().parse("1." + std::string(60, '1')), "too many digits");
    EXPECT_ERROR(grid().encode({0, 91}, 1), "latitude 91");
    EXPECT_ERROR(grid().encode({0, 0}, max_level() + 1), "Level must be between 0 and");
    EXPECT_ERROR(grid().ancestor(label, 6), "has no ancestor at level 6");
    EXPECT_ERROR(Descendants(grid(), label, 4), "has no descendants at level 4");
}

TEST(Grids, QuaternaryIsAClosedCircuit) {
    const Grid& grid = find_grid("quaternary");
    for (int level = 0; level <= 5; ++level) {
        const Labels labels = all_labels(grid, level);
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const Vec3 exit = corners_of(grid, labels[i])[2];
            ASSERT_TRUE(has_corner({corners_of(grid, labels[(i + 1) % labels.size()])[0]}, exit));
        }
    }
}

// Dutton's basis numbers belong to the vertices, whichever cell they are seen from.
TEST(Grids, DuttonCornerCellsEndInTheirVertexsNumber) {
    const Grid& grid = find_grid("dutton");
    for (const Label& parent : all_labels(grid, 2)) {
        const std::vector<LonLat> vertices = grid.vertices(parent);
        for (const Label& other : grid.vertex_neighbors(parent)) {
            const std::vector<Vec3> corners = corners_of(grid, other);
            for (int k = 0; k < 3; ++k) {
                const Vec3 p = to_vector(vertices[k]);
                ASSERT_EQ(has_corner(corners, p), has_corner({corners[k]}, p));
            }
        }
    }
    EXPECT_EQ(grid.format(grid.encode({45, 89}, 3)), "1.111");
    EXPECT_EQ(grid.format(grid.encode({179, -1}, 3)), "6.222");
    EXPECT_EQ(grid.format(grid.encode({-89, 1}, 3)), "4.333");
}

TEST(Grids, SemiquadcodesHaveThePapersChildren) {
    const Grid& grid = find_grid("semiquad");
    std::string children;
    for (const Label& child : descendants(grid, grid.parse("0.02"), 2))
        children += grid.format(child) + " ";
    EXPECT_EQ(children, "0.012 0.022 0.031 0.032 ");
    EXPECT_EQ(grid.format(grid.ancestor(grid.parse("0.021"), 1)), "0.01");
    EXPECT_ERROR(grid.parse("0.31"), "half of the quadtree that is not used");
    EXPECT_ERROR(grid.parse("0.00"), "must end in 1 or 2");
}

TEST(Grids, DiamondDigitsAreLeftDownUpAndRight) {
    const auto at = [](const char* name, LonLat position) {
        return find_grid(name).format(find_grid(name).encode(position, 1));
    };
    EXPECT_EQ(at("diamond", {100, 1}), "1.0");
    EXPECT_EQ(at("diamond", {135, -80}), "1.1");
    EXPECT_EQ(at("diamond", {135, 80}), "1.2");
    EXPECT_EQ(at("diamond", {170, 1}), "1.3");
    EXPECT_EQ(at("diamond_triangle", {-10, 1}), "3.30");
    EXPECT_EQ(at("diamond_triangle", {-10, -1}), "3.31");
}

// Bai, Zhao and Chen's listing, with the last row or column where it has 1, and with its
// south-east and south-west cases exchanged.
TEST(Grids, DiamondNeighborsFollowTheRowAndColumnRule) {
    constexpr int kLevel = 3;
    constexpr std::uint32_t kLast = 7;
    const Grid& grid = find_grid("diamond");
    for (const Label& label : all_labels(grid, kLevel)) {
        const auto at = [&](int eastward, std::uint32_t i, std::uint32_t j) {
            return Label{(label.face + eastward + 4) % 4, kLevel, interleave({i, j}), 0};
        };
        const auto [i, j] = deinterleave(label.path);
        const std::set<Label> by_rule = {i < kLast ? at(0, i + 1, j) : at(1, kLast - j, 0),
                                         i > 0 ? at(0, i - 1, j) : at(-1, kLast - j, kLast),
                                         j > 0 ? at(0, i, j - 1) : at(-1, kLast, kLast - i),
                                         j < kLast ? at(0, i, j + 1) : at(1, 0, kLast - i)};
        ASSERT_EQ(sorted(grid.side_neighbors(label)), Labels(by_rule.begin(), by_rule.end()));
    }
}

TEST(Grids, NamesTakeAnyCaseAndErrorsListThem) {
    const Grid& grid = find_grid(" SIERPINSKI ");
    EXPECT_EQ(grid.parse("B.01"), grid.parse("b.01"));
    EXPECT_EQ(find_grid("Fekete").format(find_grid("fekete").parse("7.41")), "07.41");
    EXPECT_ERROR(find_grid("qtm"),
                 "are sierpinski, quaternary, dutton, goodchild, fekete, semiquad,");
}

}  // namespace
}  // namespace sfc::orderings
