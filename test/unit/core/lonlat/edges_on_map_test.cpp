#include "core/lonlat/edges_on_map.h"

#include "support.h"

namespace sfc {
namespace {

Shape line(LonLat from, LonLat to) {
    return {Shape::Type::kLineString, 0, {{Shape::Role::kLine, {as_xy(from), as_xy(to)}}}};
}

TEST(EdgesOnMap, HoldEveryPointOnAndNearAnEdge) {
    Random random(1);
    int bounded = 0;
    for (int round = 0; round < 20000; ++round) {
        const LonLat from = {random.between(-180, 180), random.between(-89, 89)};
        const double span = random.log_between(1e-4, 40);
        const LonLat to = {std::clamp(from.lon + span, -180.0, 180.0),
                           std::clamp(from.lat + span * random.between(-0.1, 0.1), -89.0, 89.0)};
        const double share = random.between(0, 1);
        const Vec3 on_edge = normalized(to_vector(from) * (1 - share) + to_vector(to) * share);
        const LonLat p = to_lon_lat(on_edge);
        EXPECT_TRUE(may_enter(line(from, to), Rect::at({p.lon, p.lat}).grown(1e-12)));

        const double radians = random.log_between(1e-7, 0.1);
        const Vec3 aside = normalized(
            cross(on_edge, to_vector({random.between(-180, 180), random.between(-90, 90)})));
        const LonLat near = to_lon_lat(on_edge * std::cos(radians) + aside * std::sin(radians));
        if (const std::optional<Rect> rect = surroundings_on_map(line(from, to), radians)) {
            EXPECT_TRUE(rect->grown(1e-12).contains(Rect::at({near.lon, near.lat})));
            ++bounded;
        }
    }
    EXPECT_GT(bounded, 15000);
}

TEST(EdgesOnMap, TellALineFromWhatItGoesRound) {
    Shape bend = {Shape::Type::kLineString,
                  0,
                  {{Shape::Role::kLine, {{1, 50}, {2, 50}, {2, 51}, {1, 51}, {1, 50}}}}};
    const Rect within = Rect::at({1.5, 50.5}).grown(0.4);
    EXPECT_FALSE(may_enter(bend, within));
    bend.parts[0].role = Shape::Role::kShell;
    EXPECT_TRUE(may_enter(bend, within));
    EXPECT_TRUE(may_enter(line({170, 0}, {-170, 0}), Rect::at({179, 0})));
}

}  // namespace
}  // namespace sfc
