#include "core/lonlat/map_images.h"

#include <algorithm>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/cell/leaf_lanes.h"
#include "core/support/dispatch.h"

namespace sfc {
namespace {

// In radians: far more than the error of encoding a position and of placing a cell.
constexpr double kError = 1e-10;

// From here on a cell is placed by its centre alone, which is quicker and within a few metres.
constexpr int kFineLevel = 44;

constexpr double kDegrees = 1 / kRadiansPerDegree;

// Below this tangent, a series gives the angle to within 1e-12 rad.
constexpr double kSmallTangent = 0.1;

// `to` as seen along the unit vector `from`.
Vec2 seen_from(Vec2 from, Vec2 to) {
    return {from.x * to.x + from.y * to.y, from.x * to.y - from.y * to.x};
}

// In degrees.
double small_angle(Vec2 v) {
    const double t = v.y / v.x;
    const double s = t * t;
    return t * (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * (1.0 / 9))))) * kDegrees;
}

// Positive if small_angle() will do.
double room_for_series(Vec2 v) { return kSmallTangent * v.x - std::abs(v.y); }

inline double angle_between(Vec2 from, Vec2 to) {
    const Vec2 v = seen_from(from, to);
    return room_for_series(v) > 0 ? small_angle(v) : std::atan2(v.y, v.x) * kDegrees;
}

Vec2 direction_at(double degrees) {
    return {std::cos(degrees * kRadiansPerDegree), std::sin(degrees * kRadiansPerDegree)};
}

double distance_from_axis(const Vec3& v) { return std::sqrt(v.x * v.x + v.y * v.y); }

Rect widened(const Rect& rect, double x, double y) {
    return {{rect.low.x - x, rect.low.y - y}, {rect.high.x + x, rect.high.y + y}};
}

// In degrees from the focus. They hold only where `room` is positive.
struct Offsets {
    std::array<double, kLeafLanes> x;
    std::array<double, kLeafLanes> y;
    std::array<double, kLeafLanes> room;
};

SFC_WIDEST_VECTORS void find_offsets(Vec2 meridian, Vec2 parallel, const Key* __restrict keys,
                                     Offsets* __restrict offsets) {
    const LeafLanes leaves(keys);
    for (std::size_t i = 0; i < kLeafLanes; ++i) {
        const Vec3 center = leaves.toward_center(i);
        const Vec2 east = seen_from(meridian, {center.x, center.y});
        const Vec2 north = seen_from(parallel, {distance_from_axis(center), center.z});
        offsets->x[i] = small_angle(east);
        offsets->y[i] = small_angle(north);
        offsets->room[i] = std::min(room_for_series(east), room_for_series(north));
    }
}

}  // namespace

MapImages::MapImages(const Rect& map, Vec2 focus)
    : map_(map),
      focus_{std::clamp(focus.x, map.low.x, map.high.x),
             std::clamp(focus.y, map.low.y, map.high.y)},
      meridian_(direction_at(focus_.x)),
      parallel_(direction_at(focus_.y)) {}

inline Vec2 MapImages::position_of(const Vec3& direction) const {
    return {focus_.x + angle_between(meridian_, {direction.x, direction.y}),
            focus_.y + angle_between(parallel_, {distance_from_axis(direction), direction.z})};
}

bool MapImages::place_leaves(const Key* keys, std::size_t count, Rect* images) const {
    const double radius = 2 * cell_radius(kLeafLevel).half_tangent() + kError;
    // The length of a parallel, as a share of the equator, at the highest latitude within the reach
    // of the series.
    const double scale = parallel_.x - kSmallTangent - radius;
    const Rect one_image = {{map_.high.x - 360 + kError, -90}, {map_.low.x + 360 - kError, 90}};
    bool are_placed = true;
    const auto place = [&](const Key* lanes, std::size_t first) {
        Offsets offsets;
        find_offsets(meridian_, parallel_, lanes, &offsets);
        for (std::size_t i = 0; i < kLeafLanes; ++i) {
            const Rect at = Rect::at({focus_.x + offsets.x[i], focus_.y + offsets.y[i]});
            images[first + i] = widened(at, radius / scale * kDegrees, radius * kDegrees);
            are_placed &= offsets.room[i] > 0 && one_image.contains(images[first + i]);
        }
    };
    return scale > kSmallTangent && in_leaf_lanes(keys, count, place) && are_placed;
}

Rect MapImages::bounds_of(Cell cell) const {
    const Triangle t = toward_vertices(cell);
    const Vec3 center = t.a + t.b + t.c;
    const double radius = 2 * cell_radius(cell.level()).half_tangent() + kError;
    // No parallel through the cell is shorter than this share of the equator.
    const double scale = distance_from_axis(center) / length(center) - radius;

    if (cell.level() < kFineLevel && scale > radius) {
        Rect corners;
        for (const Vec3& corner : {t.a, t.b, t.c})
            corners = corners.joined(Rect::at(position_of(corner)));
        // Along a side, longitude goes one way, and latitude bends by at most 1 / scale. Corners
        // seem far apart if they lie on both sides of the meridian opposite the focus.
        const double bulge = radius * radius / (2 * scale);
        if (corners.width() < 180)
            return widened(corners, kError / scale * kDegrees, (bulge + kError) * kDegrees);
    }
    const double across = scale > radius ? radius / scale : INFINITY;
    return widened(Rect::at(position_of(center)), across * kDegrees, radius * kDegrees);
}

}  // namespace sfc
