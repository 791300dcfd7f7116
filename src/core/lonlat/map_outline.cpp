#include "core/lonlat/map_outline.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "core/cell/decode.h"

namespace sfc {
namespace {

// A side is halved while it strays from a straight line by more than this share of its length.
constexpr double kStraightness = 1e-3;

using Corners = std::vector<Vec3>;

bool is_pole(const Vec3& p) { return p.x == 0 && p.y == 0; }
bool is_on_antimeridian(const Vec3& p) { return p.x < 0 && p.y == 0; }

// Draws a convex piece that does not cross the antimeridian.
class Drawing {
  public:
    explicit Drawing(const Corners& corners)
        : is_western_(
              std::any_of(corners.begin(), corners.end(), [](const Vec3& p) { return p.y < 0; })) {
        for (std::size_t i = 0; i < corners.size(); ++i)
            add_side(corners[i], corners[(i + 1) % corners.size()]);
        ring_.push_back(ring_.front());
    }

    const Ring& ring() const { return ring_; }

  private:
    LonLat on_map(const Vec3& p) const {
        const LonLat position = to_lon_lat(p);
        return {is_western_ && is_on_antimeridian(p) ? -180 : position.lon, position.lat};
    }

    // Adds all of the side but its end. A side that ends at a pole runs along a meridian.
    void add_side(const Vec3& from, const Vec3& to) {
        if (is_pole(from)) {
            ring_.push_back({on_map(to).lon, on_map(from).lat});
        } else if (is_pole(to)) {
            ring_.push_back(on_map(from));
            ring_.push_back({on_map(from).lon, on_map(to).lat});
        } else {
            const LonLat a = on_map(from);
            const LonLat b = on_map(to);
            add_curve(from, to, kStraightness * std::hypot(b.lon - a.lon, b.lat - a.lat));
        }
    }

    void add_curve(const Vec3& from, const Vec3& to, double tolerance) {
        const LonLat a = on_map(from);
        const LonLat b = on_map(to);
        // A curve that crosses the equator bends both ways, and may pass through its chord's
        // middle.
        const auto strays_at = [&](double share) {
            const LonLat p = on_map(from * (1 - share) + to * share);
            const double twice_area =
                (p.lon - a.lon) * (b.lat - a.lat) - (p.lat - a.lat) * (b.lon - a.lon);
            return std::abs(twice_area) > tolerance * std::hypot(b.lon - a.lon, b.lat - a.lat);
        };
        if (!strays_at(0.25) && !strays_at(0.5) && !strays_at(0.75)) {
            ring_.push_back(a);
            return;
        }
        const Vec3 middle = normalized(from + to);
        add_curve(from, middle, tolerance);
        add_curve(middle, to, tolerance);
    }

    bool is_western_;
    Ring ring_;
};

}  // namespace

std::vector<Vec3> counter_clockwise_vertices(Cell cell) {
    const Triangle t = triangle_of(cell);
    if (dot(t.a, cross(t.b - t.a, t.c - t.a)) > 0) return {t.a, t.b, t.c};
    return {t.a, t.c, t.b};
}

std::vector<Ring> map_outline(Cell cell) {
    const Corners vertices = counter_clockwise_vertices(cell);
    if (cell.level() >= kDomainLevel) return {Drawing(vertices).ring()};

    // Only cells above the domains can cross the antimeridian or have a pole along a side, and
    // always in the very middle of that side.
    Corners corners;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        corners.push_back(vertices[i]);
        corners.push_back(normalized(vertices[i] + vertices[(i + 1) % vertices.size()]));
    }
    if (std::none_of(corners.begin(), corners.end(), is_on_antimeridian))
        return {Drawing(corners).ring()};
    std::vector<Ring> rings;
    for (const double side : {1, -1}) {
        Corners half;
        std::copy_if(corners.begin(), corners.end(), std::back_inserter(half),
                     [side](const Vec3& p) { return p.y * side >= 0; });
        if (std::any_of(half.begin(), half.end(), [](const Vec3& p) { return p.y != 0; })) {
            rings.push_back(Drawing(half).ring());
        }
    }
    return rings;
}

}  // namespace sfc
