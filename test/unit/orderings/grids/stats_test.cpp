// Bartholdi and Goldsman's propositions, against what a walk measures.
#include "orderings/grids/stats.h"

#include "core/cell/domain.h"
#include "orderings/support.h"

namespace sfc::orderings {
namespace {

constexpr double kTolerance = 1e-9;

class Propositions : public testing::TestWithParam<int> {
  protected:
    Stats stats(const char* name) const { return measure(find_grid(name), GetParam()); }

    const double side = 1 << GetParam();
    const double cells = side * side;
    const double pairs = cells - 1;
};

INSTANTIATE_TEST_SUITE_P(Orderings, Propositions, testing::Range(2, 8));

TEST_P(Propositions, Sierpinski) {
    const Stats s = stats("sierpinski");
    const double leg = std::pow(3, 0.25) / kSqrt2;
    EXPECT_NEAR(s.storage_distance, side * (side - 0.5) / (3 * (side - 1)), kTolerance);
    EXPECT_EQ(s.edge_rate, 1);
    EXPECT_NEAR(s.curve_length, side / 2 * leg / 6 * (4 + kSqrt2 + 2 * std::sqrt(5)), kTolerance);
    EXPECT_EQ(s.jump_length + s.link_length, 0);
}

// The storage distance is the one that the proof of Proposition 15 arrives at.
TEST_P(Propositions, Quaternary) {
    const Stats s = stats("quaternary");
    EXPECT_NEAR(s.storage_distance, side * (7 * side - 6) / (12 * (side - 1)), kTolerance);
    EXPECT_NEAR(s.edge_rate, 2.0 / 3, kTolerance);
    EXPECT_NEAR(s.vertex_rate, 1.0 / 3, kTolerance);
    EXPECT_EQ(s.jump_rate, 0);
    EXPECT_NEAR(s.curve_length, side / 2 * (2 * kSqrt3 / 3 + 0.5), kTolerance);
    EXPECT_EQ(s.jump_length + s.link_length, 0);
}

TEST_P(Propositions, DuttonType) {
    for (const char* name : {"dutton", "goodchild", "fekete"}) {
        SCOPED_TRACE(name);
        const Stats s = stats(name);
        EXPECT_NEAR(s.storage_distance, side, kTolerance);
        EXPECT_NEAR(s.edge_rate * pairs, cells / 4, kTolerance);
        EXPECT_NEAR(s.vertex_rate * pairs, 9 * cells / 16, kTolerance);
        EXPECT_NEAR(s.jump_rate * pairs, 3 * cells / 16 - 1, kTolerance);
        EXPECT_NEAR(s.jump_length, (7 * side / 8 - 2) / kSqrt3, kTolerance);
        EXPECT_NEAR(s.curve_length - s.jump_length, side / 2 * (1 + kSqrt3 / 3), kTolerance);
    }
}

TEST_P(Propositions, Semiquadcodes) {
    const Stats s = stats("semiquad");
    EXPECT_NEAR(s.storage_distance,
                (34 * cells * side - 21 * cells - 7 * side - 6) / (63 * side * (side - 1)),
                kTolerance);
    EXPECT_NEAR(s.edge_rate * pairs, 3 * cells / 4 - side / 2, kTolerance);
    EXPECT_NEAR(s.vertex_rate * pairs, 3 * cells / 16 + side / 4, kTolerance);
    EXPECT_NEAR(s.jump_rate * pairs, cells / 16 + side / 4 - 1, kTolerance);
    EXPECT_NEAR(s.jump_length, 3 * side / 8 - 1, kTolerance);
    EXPECT_NEAR(s.curve_length - s.jump_length, 5 * kSqrt3 / 12 * side + 0.5 - kSqrt3 / 6,
                kTolerance);
}

TEST(Stats, RejectWhatCannotBeWalked) {
    EXPECT_ERROR(measure(find_grid("diamond"), 3), "not triangles");
    EXPECT_ERROR(measure(find_grid("dutton"), 0), "between 1 and 10");
    EXPECT_ERROR(measure(find_grid("dutton"), 11), "between 1 and 10");
}

}  // namespace
}  // namespace sfc::orderings
