#include "core/region/box.h"

#include <algorithm>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/sphere/sphere.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {
namespace {

constexpr Vec3 kNorthPole = {0, 0, 1};
constexpr double kNoBorder = 10;

Arc degrees(double angle) { return Arc::from_radians(angle * kRadiansPerDegree); }

// Exactly the same meridian, from -180 up to 180. Infinity and NaN stay.
double wrapped(double lon) {
    const double rest = std::isfinite(lon) ? std::remainder(lon, 360) : lon;
    return rest == 180 ? -180 : rest;
}

Vec3 on_equator(double lon) { return to_vector({lon > 360 ? lon - 360 : lon, 0}); }
Vec3 eastward(double lon) { return cross(kNorthPole, on_equator(lon)); }

// What is left of a triangle after cuts by great circles; each cut adds at most one vertex.
class Clipping {
  public:
    explicit Clipping(const Triangle& t) : vertices_{t.a, t.b, t.c} {}

    // Keeps what lies inside every plane, each moved outwards by `grow` radians.
    Clipping(const Triangle& t, const std::array<Vec3, 3>& inward_normals, double grow)
        : Clipping(t) {
        for (const Vec3& inward : inward_normals) cut(inward, grow);
    }

    bool empty() const { return count_ == 0; }

    // A pole is never strictly inside a cell, so the nearest point is on the outline.
    Arc distance_to_pole(const Vec3& pole) const {
        Arc least = Arc::half_turn();
        for (std::size_t i = 0; i < count_; ++i) {
            least = std::min(least, distance_to_segment(pole, vertices_[i], after(i)));
        }
        return least;
    }

  private:
    const Vec3& after(std::size_t i) const { return vertices_[i + 1 == count_ ? 0 : i + 1]; }

    void cut(const Vec3& inward, double grow) {
        decltype(vertices_) kept;
        std::size_t count = 0;
        for (std::size_t i = 0; i < count_; ++i) {
            const double here = dot(inward, vertices_[i]) + grow;
            const double there = dot(inward, after(i)) + grow;
            if (here >= 0) kept[count++] = vertices_[i];
            if ((here >= 0) != (there >= 0)) {
                const double share = here / (here - there);
                kept[count++] = normalized(vertices_[i] + (after(i) - vertices_[i]) * share);
            }
        }
        std::copy_n(kept.begin(), count, vertices_.begin());
        count_ = count;
    }

    // Six would do without rounding; with it, a cut can still add only half as many again.
    std::array<Vec3, 9> vertices_;
    std::size_t count_ = 3;
};

}  // namespace

Box::Longitudes::Longitudes(double west, double east, double width) {
    const auto add = [this](double from, double to, double middle) {
        lunes[count++] = {eastward(from), -eastward(to), on_equator(middle)};
    };
    if (width <= 180) {
        add(west, east, west + width / 2);
    } else {
        add(west, west + width / 2, west + width / 4);
        add(west + width / 2, east, west + 3 * width / 4);
    }
}

Box::Box(LonLat south_west, LonLat north_east) {
    const bool goes_round = north_east.lon - south_west.lon >= 360;
    if (!is_valid({south_west.lon, 0}) || !is_valid({north_east.lon, 0})) {
        south_west.lon = wrapped(south_west.lon);
        north_east.lon = wrapped(north_east.lon);
    }
    const Vec3 lowest = to_vector(south_west);
    const Vec3 highest = to_vector(north_east);
    const auto [west, south] = south_west;
    const auto [east, north] = north_east;
    if (south > north) {
        throw Error(
            Fault::kInvalidValue,
            "south " + format_number(south) + " is greater than north " + format_number(north), "",
            "The order is west, south, east, north.");
    }
    double width = east - west;
    while (width < 0) width += 360;
    if (goes_round) width = 360;
    if (width < 360) {
        within_ = Longitudes(west, east, width);
        beyond_ = Longitudes(east, west, 360 - width);
    }
    north_from_north_pole_ = degrees(90 - north);
    north_from_south_pole_ = degrees(90 + north);
    south_from_north_pole_ = degrees(90 - south);
    south_from_south_pole_ = degrees(90 + south);
    lowest_z_ = south > -90 ? lowest.z : -kNoBorder;
    highest_z_ = north < 90 ? highest.z : kNoBorder;

    bound_ = south + north > 0 ? Cap{kNorthPole, south_from_north_pole_}
                               : Cap{-kNorthPole, north_from_south_pole_};
    if (width <= 180) {
        const double middle = west + width / 2;
        const Vec3 center = to_vector({middle > 360 ? middle - 360 : middle, (south + north) / 2});
        const Arc radius = std::max(Arc::between(center, lowest), Arc::between(center, highest));
        if (radius < bound_.radius) bound_ = {center, radius};
    }
}

Verdict Box::judge(Cell cell, Rigor rigor) const {
    // Heights above planes change no faster than a point moves, so the centre often settles it.
    const Vec3 center = center_of(cell);
    double depth = std::min(center.z - lowest_z_, highest_z_ - center.z);
    if (within_.count > 0) {
        const double from_west = dot(center, within_.lunes[0][0]);
        const double from_east = dot(center, within_.lunes[within_.count - 1][1]);
        depth =
            std::min(depth, within_.count == 1
                                ? std::min({from_west, from_east, dot(center, within_.lunes[0][2])})
                                : std::max(from_west, from_east));
    }
    const double size = 2 * cell_radius(cell.level()).half_tangent();
    if (depth > size) return Verdict::kYes;
    if (depth < -size) return Verdict::kNo;
    return relate_triangle(triangle_of(cell), rigor);
}

Verdict Box::relate_triangle(const Triangle& t, Rigor rigor) const {
    // A clipping is connected: if it reaches north of the south edge and south of the north edge,
    // it meets the band between them.
    const double grow = touch_margin(rigor);
    const auto meets_band = [&](const Clipping& clipping) {
        return !clipping.empty() &&
               clipping.distance_to_pole(kNorthPole) <= south_from_north_pole_ + Arc::tiny(grow) &&
               clipping.distance_to_pole(-kNorthPole) <= north_from_south_pole_ + Arc::tiny(grow);
    };
    const Clipping whole(t);
    bool touches = within_.count == 0 && meets_band(whole);
    for (int i = 0; i < within_.count && !touches; ++i) {
        touches = meets_band(Clipping(t, within_.lunes[i], grow));
    }
    if (!touches) return Verdict::kNo;

    const double leeway = inside_margin(rigor);
    for (int i = 0; i < beyond_.count; ++i) {
        if (!Clipping(t, beyond_.lunes[i], -leeway).empty()) return Verdict::kMaybe;
    }
    const bool inside =
        whole.distance_to_pole(kNorthPole) >= north_from_north_pole_ - Arc::tiny(leeway) &&
        whole.distance_to_pole(-kNorthPole) >= south_from_south_pole_ - Arc::tiny(leeway);
    return inside ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace sfc
