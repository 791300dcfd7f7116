#include "core/sphere/position.h"

#include "core/sphere/reference.h"
#include "support.h"

namespace sfc {
namespace {

TEST(Position, GivesItsVectorAndComesBackFromIt) {
    Random random(1);
    for (int i = 0; i < 10000; ++i) {
        LonLat p = random.awkward_position();
        if (p.lon < 0 && i % 2 == 0) p.lon += 360;
        const reference::Point wanted = reference::at(p.lon, p.lat);
        ASSERT_LT(reference::angle(reference::of(to_vector(p)), wanted), 1e-15);
        ASSERT_NEAR(length(to_vector(p)), 1, 5e-16);
        const LonLat back = to_lon_lat(to_vector(p) * random.log_between(1e-9, 1e9));
        ASSERT_LT(reference::angle(reference::at(back.lon, back.lat), wanted), 2e-15);
        ASSERT_TRUE(back.lon > -180 && back.lon <= 180) << back.lon;
    }
}

TEST(Position, IsExactlySymmetric) {
    Random random(2);
    for (int i = 0; i < 5000; ++i) {
        // A multiple of 2^-20, so that the mirror images are exact too.
        const double lon = std::ldexp(static_cast<double>(random.below(90 << 20)), -20);
        const double lat = random.between(0, 90);
        const Vec3 v = to_vector({lon, lat});
        ASSERT_EQ(to_vector({lon, -lat}), (Vec3{v.x, v.y, -v.z}));
        ASSERT_EQ(to_vector({-lon, lat}), (Vec3{v.x, -v.y, v.z}));
        ASSERT_EQ(to_vector({360 - lon, lat}), (Vec3{v.x, -v.y, v.z}));
        ASSERT_EQ(to_vector({180 - lon, lat}), (Vec3{-v.x, v.y, v.z}));
        ASSERT_EQ(to_vector({90 - lon, lat}), (Vec3{v.y, v.x, v.z}));
    }
}

TEST(Position, HasOneLongitudeAtThePolesAndOnTheAntimeridian) {
    EXPECT_EQ(to_vector({123, 90}), (Vec3{0, 0, 1}));
    EXPECT_EQ(to_lon_lat(to_vector({-123, -90})).lon, 0);
    EXPECT_EQ(to_lon_lat({0, 0, -2}).lat, -90);
    EXPECT_EQ(to_lon_lat({-1, -0.0, 0}).lon, 180);
    EXPECT_FALSE(std::signbit(to_lon_lat({1, -0.0, -0.0}).lon));
    EXPECT_FALSE(std::signbit(to_lon_lat({1, -0.0, -0.0}).lat));
}

TEST(Position, SaysWhatIsOutOfRange) {
    EXPECT_TRUE(is_valid({-180, -90}));
    EXPECT_TRUE(is_valid({360, 90}));
    EXPECT_ERROR(to_vector({360.5, 0}), "longitude 360.5 is out of range");
    EXPECT_ERROR(to_vector({-181, 0}), "Wrap it");
    EXPECT_ERROR(to_vector({NAN, 0}), "longitude NaN");
    EXPECT_ERROR(to_vector({0, NAN}), "latitude NaN");
    EXPECT_ERROR(to_vector({35, 139}), "Longitude comes first");
    EXPECT_EQ(error_of([] {
                  check_position({139, -91});
              }),
              "latitude -91 is out of range Latitude must be between -90 and 90 degrees. ");

    EXPECT_NO_THROW(check_length("radius", 0));
    EXPECT_ERROR(check_length("radius", -1), "radius -1 is out of range");
    EXPECT_ERROR(check_length("radius", INFINITY), "finite");
    EXPECT_ERROR(check_length("radius", NAN), "finite");
}

}  // namespace
}  // namespace sfc
