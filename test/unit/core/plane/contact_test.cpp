// Small shapes on a grid of whole numbers, against exact arithmetic; and a grid of verdicts against
// its region.
#include "core/plane/contact.h"

#include "core/plane/edges.h"
#include "core/plane/verdict_grid.h"
#include "random_planes.h"

namespace sfc {
namespace {

// A point, a segment or a triangle.
std::vector<Vec2> any_positions(Random& random) {
    const auto side = static_cast<std::uint64_t>(random.log_between(3, 30));
    std::vector<Vec2> positions(1 + random.below(3));
    for (Vec2& p : positions)
        p = {static_cast<double>(random.below(side)), static_cast<double>(random.below(side))};
    if (positions.size() == 3) positions.push_back(positions[0]);
    return positions;
}

SimpleShape simple(const std::vector<Vec2>& positions) {
    return {reinterpret_cast<const char*>(positions.data()), sizeof(Vec2),
            static_cast<std::uint8_t>(positions.size()), positions.size() == 4};
}

bool is_strictly_within(Vec2 p, const std::vector<Vec2>& t) {
    if (t.size() != 4) return false;
    const double first = left_of(p, t[0], t[1]);
    return first * left_of(p, t[1], t[2]) > 0 && first * left_of(p, t[2], t[3]) > 0;
}

double gap_between_edges(const std::vector<Vec2>& a, const std::vector<Vec2>& b) {
    double least = INFINITY;
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) {
            const Vec2 p = a[i > 0 ? i - 1 : 0];
            const Vec2 q = b[j > 0 ? j - 1 : 0];
            if (left_of(p, q, b[j]) * left_of(a[i], q, b[j]) < 0 &&
                left_of(q, p, a[i]) * left_of(b[j], p, a[i]) < 0)
                return 0;
            least = std::min({least, squared_distance_to_edge(a[i], q, b[j]),
                              squared_distance_to_edge(b[j], p, a[i])});
        }
    }
    return std::sqrt(least);
}

TEST(Contact, IsRightWheneverItIsSure) {
    Random random(1);
    std::array<int, 5> seen = {};
    for (int i = 0; i < 200000; ++i) {
        const std::vector<Vec2> a = any_positions(random);
        const std::vector<Vec2> b = any_positions(random);
        const double distance = i % 2 == 0 ? 0 : static_cast<double>(random.below(6)) / 2;
        const double gap = gap_between_edges(a, b);
        const Contact contact = contact_of(simple(a), simple(b), distance, 1e-9);
        ++seen[static_cast<int>(contact)];
        if (contact == Contact::kDoubtful) continue;
        const Contact wanted = gap <= distance + 1e-12       ? Contact::kWithinReach
                               : is_strictly_within(a[0], b) ? Contact::kFirstInside
                               : is_strictly_within(b[0], a) ? Contact::kSecondInside
                                                             : Contact::kApart;
        ASSERT_EQ(contact, wanted) << i;
    }
    EXPECT_GT(*std::min_element(seen.begin(), seen.end()), 200);
    EXPECT_LT(seen[static_cast<int>(Contact::kDoubtful)], 25000);
}

TEST(VerdictGrid, AgreesWithItsRegion) {
    Random random(2);
    const Shape shape = {
        Shape::Type::kPolygon, 0, {star(random, Shape::Role::kShell, {3, 4}, 1, 200)}};
    const Surroundings region(shape, 0, 1e-10, {{2, 3}, {4, 5}});
    VerdictGrid grid(region, 1 << 16);
    for (int i = 0; i < 100000; ++i) {
        const Vec2 p = point_near(random, i % 2 == 0 ? Vec2{3, 4} : shape.parts[0].positions[7],
                                  i % 2 == 0 ? 1.1 : 0.01);
        ASSERT_EQ(grid.judge(p), region.judge(Rect::at(p), Rows::kPoints)) << i;
    }
}

}  // namespace
}  // namespace sfc
