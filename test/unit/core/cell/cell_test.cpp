#include "core/cell/cell.h"

#include <algorithm>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/cell/neighbors.h"
#include "core/sphere/sphere.h"
#include "support.h"

namespace sfc {
namespace {

int shared_vertices(Cell first, Cell second) {
    const Triangle s = triangle_of(first);
    const Triangle t = triangle_of(second);
    int count = 0;
    for (const Vec3& p : {s.a, s.b, s.c}) {
        for (const Vec3& q : {t.a, t.b, t.c}) count += length(p - q) < 1e-13 ? 1 : 0;
    }
    return count;
}

TEST(Cell, HierarchyFollowsThePath) {
    Random random(1);
    for (int i = 0; i < 20000; ++i) {
        const Cell a = random.cell(random.level());
        const Cell b =
            encode(random.near(decode(a), random.log_between(1e-9, 1))).ancestor(random.level());
        const std::string path_a = format_label(a);
        const std::string path_b = format_label(b);
        const auto common =
            std::mismatch(path_a.begin(), path_a.end(), path_b.begin(), path_b.end());
        ASSERT_EQ(a.contains(b), common.first == path_a.end());
        ASSERT_EQ(a.overlaps(b), a.contains(b) || b.contains(a));
        const std::optional<Cell> ancestor = common_ancestor(a, b);
        ASSERT_EQ(ancestor ? format_label(*ancestor) : "",
                  std::string(path_a.begin(), common.first));
        ASSERT_EQ(parse_cell(format_cell(a)), a);
        ASSERT_EQ(a.next().previous(), a);
    }
}

TEST(Cell, RefusesWhatIsNotAKey) {
    for (const std::int64_t key : {0LL, -1LL, 1LL << 59, 11LL << 59, (12LL << 59) + 1}) {
        EXPECT_ERROR(Cell::from_key(key), std::to_string(key) + " is not the key");
    }
    EXPECT_EQ(format_cell(Cell::from_key(1)), "0000000000000000/58");
    EXPECT_EQ(format_cell(Cell::from_key((12LL << 59) - 1)), "bffffffffffffffc/58");
}

TEST(Cell, TextIsReadAsPastedOrRefusedWithItsCause) {
    EXPECT_EQ(format_label(parse_cell("\xEF\xBB\xBF\xC2\xA0 6B0/5\r\n")), "6.10110");
    EXPECT_ERROR(parse_cell("6b0"), "hex digits, \"/\" and a level");
    EXPECT_ERROR(parse_cell("6b/5"), "has 3 hex digits");
    EXPECT_ERROR(parse_cell("6b4/5"), "must be zero");
    EXPECT_ERROR(parse_cell("c/0"), "0 to b");
    EXPECT_ERROR(parse_cell("6/59"), "between 0 and 58");
    EXPECT_ERROR(parse_cell("-6/1"), "has 2 hex digits");
}

TEST(Cell, CompactKeepsTheAreaWithTheFewestCells) {
    Random random(2);
    for (int round = 0; round < 200; ++round) {
        std::vector<Cell> cells(random.below(400));
        for (Cell& cell : cells) cell = random.cell(2 + static_cast<int>(random.below(4)));
        const std::vector<Cell> compacted = compact(cells);
        for (const Cell probe : all_cells(5)) {
            const auto holds = [probe](Cell cell) { return cell.contains(probe); };
            ASSERT_EQ(std::count_if(compacted.begin(), compacted.end(), holds),
                      std::any_of(cells.begin(), cells.end(), holds) ? 1 : 0);
        }
        for (std::size_t i = 1; i < compacted.size(); ++i) {
            ASSERT_TRUE(compacted[i].level() == 0 || compacted[i].sibling() != compacted[i - 1]);
        }
    }
}

TEST(Curve, IsContinuousAndClosesAtOnePoint) {
    for (int level = 0; level <= 10; ++level) {
        for (const Cell cell : all_cells(level)) {
            ASSERT_LT(length(triangle_of(cell).c - triangle_of(cell.next()).a), 1e-15);
            ASSERT_EQ(shared_vertices(cell, cell.next()), cell.next().index() == 0 ? 1 : 2);
        }
    }
}

TEST(Neighbors, MatchEnumerationAtCoarseLevels) {
    for (int level = 0; level <= 6; ++level) {
        const std::vector<Cell> cells = all_cells(level);
        for (const Cell cell : cells) {
            std::vector<Cell> by_side;
            std::vector<Cell> by_vertex;
            for (const Cell other : cells) {
                const int shared = shared_vertices(cell, other);
                if (shared == 2) by_side.push_back(other);
                if (shared == 1 || shared == 2) by_vertex.push_back(other);
            }
            std::array<Cell, 3> sides = side_neighbors(cell);
            std::sort(sides.begin(), sides.end());
            ASSERT_EQ(std::vector<Cell>(sides.begin(), sides.end()), by_side);
            ASSERT_EQ(vertex_neighbors(cell), by_vertex);
        }
    }
}

TEST(Neighbors, ShareASideAtEveryLevel) {
    Random random(3);
    for (int i = 0; i < 20000; ++i) {
        const Cell cell = encode(random.awkward_position()).ancestor(random.level());
        for (const Cell other : side_neighbors(cell)) ASSERT_EQ(shared_vertices(cell, other), 2);
    }
}

TEST(CellSize, BoundsHoldAndAreTight) {
    for (int level = 0; level <= 17; ++level) {
        double longest = 0;
        double least_area = INFINITY;
        double most_area = 0;
        double total_area = 0;
        // All roots are congruent.
        for (Cell cell = Cell::at(level, 0); cell.root() == 0; cell = cell.next()) {
            const Triangle t = triangle_of(cell);
            for (const auto& [p, q] : {std::pair(t.a, t.b), {t.b, t.c}, {t.c, t.a}}) {
                longest = std::max(longest, Arc::between(p, q).metres());
                ASSERT_LT(Arc::between(p, center_of(cell)), cell_radius(level));
            }
            least_area = std::min(least_area, cell_area(cell));
            most_area = std::max(most_area, cell_area(cell));
            total_area += cell_area(cell);
        }
        EXPECT_NEAR(longest / longest_side(level), 1 - 5e-7, 5e-7);
        EXPECT_LT(most_area / least_area, 1.44);
        EXPECT_NEAR(total_area * kRootCount / (4 * kPi * kEarthRadius * kEarthRadius), 1, 1e-11);
    }
}

TEST(CellSize, BoundsHoldWhereDeepCellsAreLargest) {
    // That is where the first domain's plane is nearest to the Earth's centre.
    const Triangle& domain = kDomains[0];
    const LonLat foot = to_lon_lat(-cross(domain.b - domain.a, domain.c - domain.a));
    ASSERT_EQ(encode(foot).ancestor(2).index(), 0U);
    for (int level = 18; level <= kLeafLevel; ++level) {
        double longest = 0;
        for (const Cell cell : vertex_neighbors(encode(foot).ancestor(level))) {
            const Triangle t = triangle_of(cell);
            for (const auto& [p, q] : {std::pair(t.a, t.b), {t.b, t.c}, {t.c, t.a}}) {
                longest = std::max(longest, Arc::between(p, q).metres());
                ASSERT_LT(Arc::between(p, center_of(cell)) + Arc::tiny(8 * kTolerance),
                          cell_radius(level));
            }
        }
        EXPECT_NEAR(longest / longest_side(level), 1, 1e-5);
        EXPECT_EQ(level_for(longest_side(level)), level);
    }
}

}  // namespace
}  // namespace sfc
