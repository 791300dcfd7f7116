#include "core/key/plane/zone.h"

#include <array>
#include <cmath>

#include "core/key/plane/probes.h"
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

// The bits of `key` from just below level `above` down to level `last`.
std::uint64_t digits_of(Key key, int above, int last) {
    return key >> (kRootShift - last) & ((std::uint64_t{1} << (last - above)) - 1);
}

int ring_in(Key key, int ring_level) {
    return static_cast<int>(digits_of(key, ring_level - kRingBits, ring_level));
}

// Where the points of a prefix are, or the centres of its shapes, which have no hole.
__attribute__((always_inline)) inline Zone zone_of_positions(Prefix prefix, int ring_level,
                                                             int most_digits) {
    const double hole = inner_edge(ring_in(prefix.range().first, ring_level));
    const int ring = ring_in(prefix.range().last, ring_level);
    const int digits = std::min(prefix.level() - ring_level, most_digits);
    if (digits <= 0) return {Rect::square(half_side(ring)), Rows::kPoints, hole};
    const auto [a, b, c] =
        corners_of(ring, digits_of(prefix.key(), ring_level, ring_level + digits), digits);
    const auto turned = [](Vec2 p) { return Vec2{p.x + p.y, p.x - p.y}; };
    // Rounding to fixed point may have moved a point across a diagonal.
    const double slack = half_side(ring) * (2e-6 / kGridOne);
    return {rect_round(a, b, c), Rows::kPoints, hole,
            rect_round(turned(a), turned(b), turned(c)).grown(slack)};
}

Zone zone_of_shapes(Prefix prefix, int size_class) {
    const Zone centers = zone_of_positions(prefix, kShapeRingLevel, center_digits(size_class));
    const double outer_edge = half_side(ring_in(prefix.range().last, kShapeRingLevel));
    const double share = power_of_two(-2 * size_class);
    const Rect bounds = centers.bounds.grown(share * outer_edge);
    // A shape reaches into its ring, and is at most `share` of the ring's square across.
    return {bounds.clipped(Rect::square(outer_edge)), Rows::kBoxes,
            std::max(centers.hole * (1 - 4 * share), 0.0)};
}

// Holds (x + y, x - y) of the points in `rect`, but for rounding, which is monotonic and so never
// carries a sum across a number that a zone can hold.
Rect diagonals_of(const Rect& rect) {
    return {{rect.low.x + rect.low.y, rect.low.x - rect.high.y},
            {rect.high.x + rect.high.y, rect.high.x - rect.low.y}};
}

// No point outside the zone is nearer to `rect`.
double depth_within(const Zone& zone, const Rect& rect) {
    const auto depth_in = [](const Rect& outer, const Rect& inner) {
        return std::min({inner.low.x - outer.low.x, outer.high.x - inner.high.x,
                         inner.low.y - outer.low.y, outer.high.y - inner.high.y});
    };
    const double slack = zone.bounds.outermost() * 1e-12;  // as the diagonals were grown by
    return std::max(std::min({depth_in(zone.bounds, rect),
                              depth_in(zone.diagonals, diagonals_of(rect)) / kSqrt2 - slack,
                              zone.hole > 0 ? Rect::square(zone.hole).gap(rect) : INFINITY}),
                    0.0);
}

// A point's smallest square, counted from the middle of its ring's.
struct Square {
    std::int32_t x;
    std::int32_t y;
};

__attribute__((always_inline)) inline Square square_of(Key key) {
    const GridTriangle t =
        half_square(key << (kRootShift - kDomainLevel - kPathDigits), kPathPairs);
    const std::int32_t mirror = -static_cast<std::int32_t>(key >> kPathDigits & 1);
    // The middle of the diagonal is that of the square.
    const auto place = [mirror](std::uint32_t a, std::uint32_t c) {
        const auto from_corner = static_cast<std::int32_t>((a + c) >> (kGridBits + 1 - kPathPairs));
        return (from_corner - (1 << (kPathPairs - 1))) ^ mirror;
    };
    return {place(t.a.u, t.c.u), place(t.a.w, t.c.w)};
}

Rect in_units(Square square, Key key) {
    const double unit = power_of_two(ring_in(key, kPointRingLevel) - kRingBias + 2 - kPathPairs);
    const Vec2 low = {square.x * unit, square.y * unit};
    return {low, {low.x + unit, low.y + unit}};
}

// Moves a shape's path to where a point has it. The extents then read as further digits.
constexpr Key as_point(Key shape) { return shape << (kShapeRingLevel - kPointRingLevel); }

// An extent counts halves of the square round the centre.
double step_of_shape(Key key) {
    const int pairs = center_digits(kPlane.class_of(key)) / 2;
    return power_of_two(ring_in(key, kShapeRingLevel) - kRingBias + 1 - pairs);
}

// `square` is that of as_point(key).
Rect bounds_of_shape(Square square, Key key) {
    const int size_class = kPlane.class_of(key);
    const int pairs = center_digits(size_class) / 2;
    const int bits = extent_bits(size_class);
    const double step = step_of_shape(key);
    const auto side = [&](std::int32_t fine, int last) {
        const std::int32_t start = 2 * (fine >> (kPathPairs - pairs));
        const auto past = static_cast<std::int32_t>(digits_of(key, last - bits, last) + 1);
        return Vec2{std::max(start - past, -(1 << pairs)) * step,
                    std::min(start + 2 + past, 1 << pairs) * step};
    };
    const Vec2 across = side(square.x, kLeafLevel - bits);
    const Vec2 upright = side(square.y, kLeafLevel);
    return {{across.x, upright.x}, {across.y, upright.y}};
}

constexpr std::size_t kLanes = 8;
static_assert(kKeyBatch % kLanes == 0);

// A loop of a fixed length and without branches, which the compiler turns into vector instructions.
SFC_WIDEST_VECTORS void locate_lanes(const Key* __restrict keys, std::int32_t* __restrict xs,
                                     std::int32_t* __restrict ys) {
    for (std::size_t i = 0; i < kLanes; ++i) {
        const Square square = square_of(keys[i]);
        xs[i] = square.x;
        ys[i] = square.y;
    }
}

}  // namespace

Rect point_square(Key key) { return in_units(square_of(key), key); }

std::optional<Rows> bound_rows(const Key* keys, std::size_t count, Rect* bounds) {
    const bool are_points = kPlane.is_point(Prefix(keys[count - 1]));
    if (!are_points && (kPlane.is_point(Prefix(keys[0])) ||
                        kPlane.class_of(keys[count - 1]) >= kPlane.class_count))
        return std::nullopt;
    std::array<Key, kKeyBatch> paths;
    std::array<std::int32_t, kKeyBatch> xs;
    std::array<std::int32_t, kKeyBatch> ys;
    for (std::size_t i = 0; i < count; ++i) paths[i] = are_points ? keys[i] : as_point(keys[i]);
    for (std::size_t i = count; i % kLanes != 0; ++i) paths[i] = 0;
    for (std::size_t i = 0; i < count; i += kLanes) locate_lanes(&paths[i], &xs[i], &ys[i]);
    for (std::size_t i = 0; i < count && are_points; ++i)
        bounds[i] = in_units({xs[i], ys[i]}, keys[i]);
    for (std::size_t i = 0; i < count && !are_points; ++i)
        bounds[i] = bounds_of_shape({xs[i], ys[i]}, keys[i]);
    return are_points ? Rows::kPoints : Rows::kBoxes;
}

// The centre is anywhere in a square of two steps, and the extent was rounded up by less than one.
double slack_of_shape(Key key) {
    constexpr double kSteps = 3.01;
    return kSteps * step_of_shape(key);
}

bool Zone::may_meet(const Rect& rect) const {
    const Rect both = bounds.clipped(rect);
    return !both.is_empty() && both.outermost() >= hole &&
           (rows != Rows::kPoints || diagonals.meets(diagonals_of(both)));
}

double Zone::gap(const Rect& rect) const {
    if (bounds.is_empty()) return INFINITY;
    const double past_diagonals =
        rows == Rows::kPoints ? diagonals.gap(diagonals_of(rect)) / kSqrt2 : 0;
    return std::max({bounds.gap(rect), hole - rect.outermost(), past_diagonals});
}

Zone zone_of(Prefix prefix) {
    if (kPlane.is_point(prefix)) {
        const Zone zone = zone_of_positions(prefix, kPointRingLevel, kPathDigits);
        const bool is_in_hole = zone.bounds.outermost() < zone.hole;
        return is_in_hole ? Zone{{}} : zone;
    }
    if (prefix.key() == kPlane.empty_key()) return {{}};
    const std::optional<int> size_class = size_class_of(prefix);
    if (!size_class) return {};
    if (prefix.is_leaf()) return {bounds_of_shape(square_of(as_point(prefix.key())), prefix.key())};
    return zone_of_shapes(prefix, *size_class);
}

Key plane_leaf_towards(Prefix prefix, Vec2 p) {
    const std::optional<int> size_class = size_class_of(prefix);
    const Rect bounds =
        size_class ? zone_of_positions(prefix, kShapeRingLevel, center_digits(*size_class)).bounds
                   : zone_of(prefix).bounds;
    if (bounds.is_empty() || bounds.outermost() == INFINITY) return prefix.key() | 1;
    // A nudge inwards keeps a point on a side from falling into the neighbour.
    const Vec2 nearest =
        nearest_in(bounds.grown(-1e-6 * std::min(bounds.width(), bounds.height())), p);
    if (!size_class) return plane_key(nearest);
    const int ring = std::clamp(ring_of(nearest), ring_in(prefix.range().first, kShapeRingLevel),
                                ring_in(prefix.range().last, kShapeRingLevel));
    return key_with_center(*size_class, ring, nearest);
}

double plane_gap_outside(Prefix prefix, const Rect& rect) {
    if (kPlane.is_point(prefix)) return depth_within(zone_of(prefix), rect);
    const std::optional<int> size_class = size_class_of(prefix);
    if (!size_class || prefix.level() > kShapeRingLevel + center_digits(*size_class)) return 0;
    // The shapes of the next ring are twice as large, and may lie wholly on this side of its edge.
    const double reach = 4 * power_of_two(-2 * *size_class) *
                         half_side(ring_in(prefix.range().last, kShapeRingLevel));
    const Zone centers = zone_of_positions(prefix, kShapeRingLevel, center_digits(*size_class));
    return std::max(depth_within(centers, rect) - reach, 0.0);
}

double plane_level(Key key, double area) {
    const int ring =
        ring_in(key, kPlane.is_point(Prefix(key | 1)) ? kPointRingLevel : kShapeRingLevel);
    const double square = 4 * half_side(ring) * half_side(ring);
    return kPointRingLevel + std::log2(std::clamp(square / area, 1.0, 1e30));
}

std::optional<Vec2> plane_center(Prefix prefix) {
    const bool is_point = kPlane.is_point(prefix);
    const std::optional<int> size_class = size_class_of(prefix);
    if (!is_point && !size_class) return std::nullopt;
    const int ring_level = is_point ? kPointRingLevel : kShapeRingLevel;
    const int digits = std::min(prefix.level() - ring_level,
                                size_class ? center_digits(*size_class) : kPathDigits);
    if (digits <= 0) return Vec2{0, 0};
    const auto [a, b, c] =
        corners_of(ring_in(prefix.key(), ring_level),
                   digits_of(prefix.key(), ring_level, ring_level + digits), digits);
    return Vec2{(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3};
}

Prefix plane_bucket(Prefix leaf, double size) {
    const bool is_point = kPlane.is_point(leaf);
    const int ring_level = is_point ? kPointRingLevel : kShapeRingLevel;
    const int ring = ring_in(leaf.key(), ring_level);
    // The largest square that is small enough holds all the rings within it.
    if (2 * half_side(ring) <= size) {
        const int outermost = std::min(ring_of(size) - 2, (1 << kRingBits) - 1);
        return Prefix::at(ring_level, leaf.ancestor(ring_level).index() + outermost - ring);
    }
    const int most_digits = is_point ? kPathDigits : center_digits(kPlane.class_of(leaf.key()));
    int digits = 2;
    const auto longest_side = [&] {
        return half_side(ring) * power_of_two(2 - (digits + 1) / 2) *
               (digits % 2 == 0 ? 1 : kSqrt2);
    };
    while (digits < most_digits && longest_side() > size) ++digits;
    return leaf.ancestor(ring_level + digits);
}

}  // namespace sfc
