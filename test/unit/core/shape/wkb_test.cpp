#include "core/shape/wkb.h"

#include "support.h"

namespace sfc {
namespace {

std::string from_hex(const std::string& hex) {
    std::string bytes;
    for (std::size_t i = 0; i < hex.size(); i += 2)
        bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
    return bytes;
}

// 1, 2 and 3 as little-endian doubles.
#define ONE "000000000000F03F"
#define TWO "0000000000000040"
#define THREE "0000000000000840"

TEST(Wkb, ReadsEitherWayOfSayingZ) {
    for (const char* hex :
         {"01010000A0E6100000" ONE TWO THREE, "01E9030020E6100000" ONE TWO THREE}) {
        const Shape shape = parse_wkb(from_hex(hex));
        EXPECT_EQ(shape.srid, 4326);
        ASSERT_EQ(shape.parts.size(), 1U);
        EXPECT_EQ(shape.parts[0].positions[0].x, 1);
        EXPECT_EQ(shape.parts[0].positions[0].y, 2);
    }
}

TEST(Wkb, TellsEmptyFromNotUnderstood) {
    EXPECT_TRUE(parse_wkb(from_hex("0101000000000000000000F87F000000000000F87F")).is_empty());
    EXPECT_TRUE(parse_wkb(from_hex("010700000001000000010200000000000000")).is_empty());
    const Shape curve = parse_wkb(from_hex("010700000001000000010800000001000000" ONE TWO));
    EXPECT_FALSE(curve.is_understood || curve.is_empty());
}

TEST(Wkb, RoundTripsAndRefusesEveryTruncation) {
    const Shape::Part ring = {Shape::Role::kShell, {{0, 0}, {1, 0}, {0, 1}, {0, 0}}};
    const std::string bytes = format_wkb({Shape::Type::kMultiPolygon, 4326, {ring, ring}});
    EXPECT_EQ(format_wkb(parse_wkb(bytes)), bytes);
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        EXPECT_ERROR(parse_wkb(bytes.substr(0, size)), "invalid well-known binary");
    }
    EXPECT_ERROR(parse_wkb(from_hex("0102000000FFFFFFFF")),
                 "4294967295 is more than the data holds");
}

}  // namespace
}  // namespace sfc
