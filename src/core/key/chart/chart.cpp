#include "core/key/chart/chart.h"

#include "core/support/dispatch.h"

namespace sfc {
namespace {

using namespace rings;

// The corners of the triangle with that path, of 1 or more digits.
__attribute__((always_inline)) inline std::array<Vec2, 3> corners_of(int ring, std::uint64_t path,
                                                                     int digits) {
    const int depth = digits - 1;
    const bool is_upper = (path >> depth & 1) != 0;
    const GridTriangle t = grid_triangle(Cell::at(kDomainLevel + depth, path));
    const double unit = (is_upper ? -2 : 2) * half_side(ring) / kGridOne;
    const auto place = [unit](GridPoint p) {
        return Vec2{(p.u - kGridOne / 2.0) * unit, (p.w - kGridOne / 2.0) * unit};
    };
    return {place(t.a), place(t.b), place(t.c)};
}

Rect rect_round(Vec2 a, Vec2 b, Vec2 c) {
    return {{std::min(std::min(a.x, b.x), c.x), std::min(std::min(a.y, b.y), c.y)},
            {std::max(std::max(a.x, b.x), c.x), std::max(std::max(a.y, b.y), c.y)}};
}

// The fixed_point() of the nearest position in the ring's square.
std::int64_t fixed_point_within(double coordinate, int ring) {
    const double edge = half_side(ring);
    return std::min(fixed_point(std::clamp(coordinate, -edge, edge), ring), kSide - 1);
}

Prefix prefix_at(const Chart& chart, std::int64_t x, std::int64_t y, int digits) {
    return Prefix::at(chart.top.level() + digits,
                      chart.top.index() << digits | path_in_square(x, y) >> (kPathDigits - digits));
}

// A loop of a fixed length and without branches, which the compiler turns into vector instructions.
template <std::size_t kCount>
SFC_WIDEST_VECTORS void locate(const Key* __restrict paths, std::int32_t* __restrict xs,
                               std::int32_t* __restrict ys) {
    for (std::size_t i = 0; i < kCount; ++i) {
        const Square square = square_of(paths[i]);
        xs[i] = square.x;
        ys[i] = square.y;
    }
}

}  // namespace

double Wedge::depth_of(const Rect& rect) const {
    const auto depth_in = [](const Rect& outer, const Rect& inner) {
        return std::min({inner.low.x - outer.low.x, outer.high.x - inner.high.x,
                         inner.low.y - outer.low.y, outer.high.y - inner.high.y});
    };
    const double slack = bounds.outermost() * 1e-12;  // as the diagonals were grown by
    return std::max(
        std::min(depth_in(bounds, rect), depth_in(diagonals, diagonals_of(rect)) / kSqrt2 - slack),
        0.0);
}

Wedge Chart::wedge_of(Prefix prefix) const {
    const int known = std::min(prefix.level() - top.level(), digits);
    if (known <= 0) return {Rect::square(half_side(ring))};
    const auto [a, b, c] =
        corners_of(ring, digits_of(prefix.key(), top.level(), top.level() + known), known);
    const auto turned = [](Vec2 p) { return Vec2{p.x + p.y, p.x - p.y}; };
    // Rounding to fixed point may have moved a point across a diagonal.
    const double slack = half_side(ring) * (2e-6 / kGridOne);
    return {rect_round(a, b, c), rect_round(turned(a), turned(b), turned(c)).grown(slack)};
}

Vec2 Chart::center_of(Prefix prefix) const {
    const int known = std::min(prefix.level() - top.level(), digits);
    if (known <= 0) return {0, 0};
    const auto [a, b, c] =
        corners_of(ring, digits_of(prefix.key(), top.level(), top.level() + known), known);
    return {(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3};
}

Key Chart::key_at(Vec2 p) const {
    return prefix_at(*this, fixed_point_within(p.x, ring), fixed_point_within(p.y, ring), digits)
        .range()
        .first;
}

Key Chart::key_towards(Prefix prefix, Vec2 p) const {
    return key_at(wedge_of(prefix).bounds.inner_point_nearest(p));
}

int Chart::level_of(const Rect& rect) const {
    const int halvings = ring - ring_of(std::max(rect.width(), rect.height())) + 1;
    return std::min(top.level() + 2 * halvings, kLeafLevel);
}

// A triangle is convex, so it holds the rectangle if it holds the corners.
Prefix Chart::prefix_round(const Rect& rect) const {
    const Key first = key_at(rect.low);
    const Key differing = (first ^ key_at(rect.high)) |
                          (first ^ key_at({rect.low.x, rect.high.y})) |
                          (first ^ key_at({rect.high.x, rect.low.y}));
    const int shared = __builtin_clzll(differing | 1) - (64 - kRootShift);
    return Prefix(first).ancestor(std::min(shared, top.level() + digits));
}

// The positions lie in at most two by two squares of their own size, and each is two triangles.
Patch Chart::patch_round(const Rect& met, double reach) const {
    constexpr double kUsualReach = 0.35;  // of a shape along one axis, as a share of the most
    const Rect rect = met.grown(reach);
    const std::int64_t west = fixed_point_within(rect.low.x, ring);
    const std::int64_t east = fixed_point_within(rect.high.x, ring);
    const std::int64_t south = fixed_point_within(rect.low.y, ring);
    const std::int64_t north = fixed_point_within(rect.high.y, ring);
    const int side_bits = 64 - __builtin_clzll(std::max(east - west, north - south) | 1);
    const int pairs = std::min(kWeightBits - side_bits, (digits - 1) / 2);
    const std::int64_t side = kSide >> pairs;
    Patch patch;
    for (std::int64_t x = west & -side; x <= east; x += side) {
        for (std::int64_t y = south & -side; y <= north; y += side) {
            // Whichever way the diagonal runs, it parts these two.
            for (const std::int64_t across : {side / 4, side - side / 4})
                patch.prefixes[patch.count++] =
                    prefix_at(*this, x + across, y + side / 2, 1 + 2 * pairs);
        }
    }
    std::sort(patch.prefixes.begin(), patch.prefixes.begin() + patch.count);
    const Rect usual = met.grown(kUsualReach * reach);
    const double length = half_side(ring) * power_of_two(1 - pairs);
    patch.fill = std::min(
        2 * (usual.width() / length) * (usual.height() / length) / static_cast<double>(patch.count),
        1.0);
    return patch;
}

void Squares::locate_lanes(const Key* paths, std::int32_t* xs, std::int32_t* ys) {
    locate<kLanes>(paths, xs, ys);
}

}  // namespace sfc
