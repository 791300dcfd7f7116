#include "core/cell/format/encode.h"

#include <fstream>
#include <sstream>

#include "core/cell/decode.h"
#include "core/sphere/sphere.h"
#include "support.h"

namespace sfc {
namespace {

// The format's level-by-level rule: the oracle for the loop-free code.
Triangle child_by_rule(const Triangle& t, int level, int digit) {
    const Vec3 m = level < kDomainLevel ? normalized(t.a + t.c) : (t.a + t.c) * 0.5;
    return digit == 0 ? Triangle{t.a, m, t.b} : Triangle{t.b, m, t.c};
}

Triangle triangle_by_rule(Cell cell) {
    Triangle t = kRoots[cell.root()];
    for (int level = 0; level < cell.level(); ++level) {
        t = child_by_rule(t, level, static_cast<int>(cell.ancestor(level + 1).index() & 1));
    }
    return t;
}

Cell encode_by_rule(const Vec3& p) {
    int root = 0;
    while (distance(p, kRoots[root]) > Arc::zero()) ++root;
    Cell cell = Cell::at(0, root);
    Triangle t = kRoots[root];
    for (int level = 0; level < kLeafLevel; ++level) {
        const Vec3 m = child_by_rule(t, level, 0).b;
        const Vec3 divide = plane_normal(t.b, m);
        const int digit = dot(p, divide) * dot(t.a - m, divide) >= 0 ? 0 : 1;
        cell = cell.child(digit);
        t = child_by_rule(t, level, digit);
    }
    return cell;
}

void expect_triangle_follows_rule(Cell cell) {
    const Triangle want = triangle_by_rule(cell);
    const Triangle got = triangle_of(cell);
    ASSERT_LT(length(got.a - normalized(want.a)), 2e-15) << format_cell(cell);
    ASSERT_LT(length(got.b - normalized(want.b)), 2e-15) << format_cell(cell);
    ASSERT_LT(length(got.c - normalized(want.c)), 2e-15) << format_cell(cell);
    ASSERT_LT(length(center_of(cell) - normalized(want.a + want.b + want.c)), 2e-15);
}

TEST(Encode, MatchesTheReferenceVectors) {
    std::ifstream file("test/unit/core/cell/cell_vectors.csv");
    std::string line;
    ASSERT_TRUE(std::getline(file, line));
    int count = 0;
    for (; std::getline(file, line); ++count) {
        SCOPED_TRACE(line);
        std::replace(line.begin(), line.end(), ',', ' ');
        LonLat position{};
        LonLat center{};
        int level = 0;
        std::string text;
        Key key = 0;
        std::istringstream(line) >> position.lon >> position.lat >> level >> text >> key >>
            center.lon >> center.lat;
        const Cell cell = encode(position).ancestor(level);
        EXPECT_EQ(cell.key(), key);
        EXPECT_EQ(format_cell(cell), text);
        EXPECT_EQ(parse_cell(text), cell);
        EXPECT_LT(length(to_vector(decode(cell)) - to_vector(center)), 2e-14);
    }
    EXPECT_EQ(count, 492);
}

TEST(Encode, FollowsTheLevelByLevelRule) {
    Random random(1);
    for (int i = 0; i < 50000; ++i) {
        const LonLat position = random.position();
        ASSERT_EQ(encode(position), encode_by_rule(to_vector(position)));
    }
}

TEST(Encode, GivesABorderToTheSmallestKey) {
    Random random(2);
    for (int i = 0; i < 5000; ++i) {
        LonLat position = random.position();
        if (i % 3 != 0) position.lon = 45.0 * static_cast<double>(random.below(9)) - 180;
        if (i % 3 != 1) position.lat = 0;
        Cell first = Cell::at(kDomainLevel, 0);
        while (distance(to_vector(position), triangle_of(first)) > Arc::tiny(1e-14)) {
            first = first.next();
        }
        ASSERT_EQ(encode(position).ancestor(kDomainLevel), first);
    }
}

TEST(Encode, PutsEveryPositionInItsLeaf) {
    Random random(3);
    for (int i = 0; i < 100000; ++i) {
        const LonLat position = random.near(random.awkward_position(), i % 2 * 1e-14);
        ASSERT_LT(distance(to_vector(position), triangle_of(encode(position))).radians(), 3e-15);
    }
}

TEST(Encode, GivesOnePositionOneCell) {
    for (int lat = -90; lat <= 90; ++lat) {
        EXPECT_EQ(encode({-180, 1.0 * lat}), encode({180, 1.0 * lat}));
        EXPECT_EQ(encode({-10, 1.0 * lat}), encode({350, 1.0 * lat}));
        EXPECT_EQ(encode({-0.0, 1.0 * lat}), encode({360, 1.0 * lat}));
        EXPECT_EQ(encode({1.7 * lat, 90}), encode({0, 90}));
        EXPECT_EQ(encode({1.7 * lat, -90}), encode({0, -90}));
    }
}

TEST(Encode, NamesABadCoordinate) {
    EXPECT_ERROR(encode({37.77, -122.42}), "latitude -122.42");
    EXPECT_ERROR(encode({37.77, -122.42}), "Longitude comes first");
    EXPECT_ERROR(encode({360.5, 0}), "longitude 360.5");
    EXPECT_ERROR(encode({NAN, 0}), "longitude NaN");
    EXPECT_ERROR(encode({0, -INFINITY}), "latitude -Infinity");
}

TEST(ToVector, AgreesWithTheCLibrary) {
    Random random(4);
    for (int i = 0; i < 50000; ++i) {
        const LonLat p = random.awkward_position();
        const long double lon = p.lon * (M_PIl / 180);
        const long double lat = p.lat * (M_PIl / 180);
        const Vec3 want = {static_cast<double>(std::cos(lat) * std::cos(lon)),
                           static_cast<double>(std::cos(lat) * std::sin(lon)),
                           static_cast<double>(std::sin(lat))};
        ASSERT_LT(length(to_vector(p) - want), 5e-16);
    }
}

TEST(Decode, FollowsTheLevelByLevelRule) {
    for (int level = 0; level <= 10; ++level) {
        for (const Cell cell : all_cells(level)) {
            ASSERT_NO_FATAL_FAILURE(expect_triangle_follows_rule(cell));
        }
    }
    Random random(5);
    for (int i = 0; i < 50000; ++i) {
        const Cell cell = random.cell(random.level());
        ASSERT_NO_FATAL_FAILURE(expect_triangle_follows_rule(cell));
        ASSERT_EQ(encode(decode(cell)).ancestor(cell.level()), cell);
    }
}

}  // namespace
}  // namespace sfc
