// Both searches of a packed tree, against every box in turn.
#include "core/join/nearest_boxes.h"

#include <cfloat>

#include "support.h"

namespace sfc {
namespace {

// Now and then it is everywhere.
FloatBox any_box(Random& random, bool is_flat) {
    if (random.below(200) == 0) return FloatBox::round(SpaceBox().joined({}).grown(INFINITY));
    const Vec3 p = {random.between(-1, 1), random.between(-1, 1),
                    is_flat ? 0 : random.between(-1, 1)};
    return FloatBox::round(SpaceBox().joined(p).grown(random.log_between(1e-9, 0.3)));
}

double gap_between(const FloatBox& a, const FloatBox& b) {
    const auto along = [&](std::size_t i) {
        return std::max({double{a.low[i]} - b.high[i], double{b.low[i]} - a.high[i], 0.0});
    };
    return length({along(0), along(1), along(2)});
}

TEST(BoxTree, BothSearchesFindWhatBruteForceDoes) {
    Random random(1);
    for (const std::size_t count : {0, 1, 7, 8, 9, 64, 65, 513, 3000}) {
        const bool is_flat = count % 2 == 0;
        std::vector<FloatBox> boxes(count);
        for (FloatBox& box : boxes) box = any_box(random, is_flat);
        BoxTree tree;
        tree.pack(boxes, is_flat);
        BoxTree::Search search;
        NearestBoxes nearest;
        for (int round = 0; round < 100; ++round) {
            const FloatBox probe = any_box(random, is_flat);
            std::vector<int> times_met(count);
            search.start(tree, probe);
            while (const std::optional<std::uint32_t> place = search.next()) ++times_met[*place];

            std::vector<int> times_taken(count);
            double least = 0;
            nearest.start(tree, probe);
            while (const std::optional<double> bound = nearest.least_gap()) {
                const NearestBoxes::Found found = nearest.take();
                const double gap = gap_between(boxes[found.place], probe);
                least = std::max({least, *bound, found.gap});
                ASSERT_TRUE(least <= gap && gap <= found.reach);
                ASSERT_NEAR(found.gap, gap, 1e-5);
                ++times_taken[found.place];
            }
            for (std::size_t i = 0; i < count; ++i) {
                ASSERT_EQ(times_met[i], gap_between(boxes[i], probe) == 0 ? 1 : 0);
                ASSERT_EQ(times_taken[i], 1);
            }
        }
    }
}

}  // namespace
}  // namespace sfc
