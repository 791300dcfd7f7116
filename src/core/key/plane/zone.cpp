#include "core/key/plane/zone.h"

#include <cmath>

#include "core/key/plane/size_class.h"

namespace sfc {
namespace {

using namespace rings;

// The charts of a prefix are those from the ring of its first key to that of its last.
struct Positions {
    int inner_ring;
    Chart outer;

    // `size_class` is null for points.
    static Positions of(Prefix prefix, const SizeClass* size_class) {
        const auto [first, last] = prefix.range();
        if (size_class == nullptr)
            return {ring_of_point(first), chart_of_points(ring_of_point(last))};
        return {size_class->ring_in(first), size_class->chart(size_class->ring_in(last))};
    }
};

Zone zone_of_points(Prefix prefix) {
    const Positions positions = Positions::of(prefix, nullptr);
    const Wedge wedge = positions.outer.wedge_of(prefix);
    const double hole = inner_edge(positions.inner_ring);
    if (wedge.bounds.outermost() < hole) return {{}};
    return {wedge.bounds, Rows::kPoints, hole, wedge.diagonals};
}

Zone zone_of_shapes(Prefix prefix, const SizeClass& size_class) {
    const auto [inner_ring, outer] = Positions::of(prefix, &size_class);
    const double edge = half_side(outer.ring);
    const Rect bounds = size_class.fine_number > 0
                            ? FineClass(size_class.fine_number).bounds_of(prefix).scaled(edge)
                            : outer.wedge_of(prefix).bounds.grown(size_class.reach * edge);
    // A shape reaches into its ring, and is at most twice its reach across.
    return {bounds.clipped(Rect::square(edge)),
            Rows::kBoxes,
            std::max(inner_edge(inner_ring) * (1 - 4 * size_class.reach), 0.0),
            kWholePlane,
            {size_class.least_length * half_side(inner_ring), 2 * size_class.reach * edge}};
}

Rect in_units(Square square, Key key) {
    const double unit = power_of_two(ring_of_point(key) - kRingBias + 2 - kPathPairs);
    const Vec2 low = {square.x * unit, square.y * unit};
    return {low, {low.x + unit, low.y + unit}};
}

// The next three are for the shapes of format 1. This moves the path to where a point has it, and
// the extents then read as further digits.
constexpr Key as_point(Key shape) { return shape << (kShapeRingLevel - kPointRingLevel); }

// An extent counts halves of the square round the centre.
double step_of_shape(Key key) {
    const int pairs = center_digits(kPlane.class_of(key)) / 2;
    const auto ring = static_cast<int>(digits_of(key, kPlane.class_level, kShapeRingLevel));
    return power_of_two(ring - kRingBias + 1 - pairs);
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

}  // namespace

Rect point_square(Key key) { return in_units(square_of(key), key); }

std::optional<Rows> bound_rows(const Key* keys, std::size_t count, Rect* bounds) {
    if (kPlane.is_point(Prefix(keys[count - 1]))) {
        const Squares squares(count, [keys](std::size_t i) { return keys[i]; });
        for (std::size_t i = 0; i < count; ++i) bounds[i] = in_units(squares[i], keys[i]);
        return Rows::kPoints;
    }
    const SizeClass* size_class = SizeClass::of(Prefix(keys[count - 1]));
    if (size_class == nullptr || keys[0] < size_class->section.range().first) return std::nullopt;
    if (size_class->fine_number > 0) {
        FineClass(size_class->fine_number).bound_keys(keys, count, bounds);
        for (std::size_t i = 0; i < count; ++i)
            bounds[i] = bounds[i].scaled(half_side(size_class->ring_in(keys[i])));
    } else {
        const Squares squares(count, [keys](std::size_t i) { return as_point(keys[i]); });
        for (std::size_t i = 0; i < count; ++i) bounds[i] = bounds_of_shape(squares[i], keys[i]);
    }
    return Rows::kBoxes;
}

// In format 1 the centre is anywhere in a square of two steps, and the extent was rounded up by
// less than one.
Vec2 slack_of_shape(Key key) {
    constexpr double kSteps = 3.01;
    const SizeClass& size_class = *SizeClass::of(Prefix(key));
    if (size_class.fine_number == 0)
        return {kSteps * step_of_shape(key), kSteps * step_of_shape(key)};
    const Vec2 slack = FineClass(size_class.fine_number).slack_of(key);
    const double edge = half_side(size_class.ring_in(key));
    return {slack.x * edge, slack.y * edge};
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
    if (kPlane.is_point(prefix)) return zone_of_points(prefix);
    if (prefix.key() == kPlane.empty_key()) return {{}};
    const SizeClass* size_class = SizeClass::of(prefix);
    if (size_class == nullptr) return {};
    if (prefix.is_leaf() && size_class->fine_number == 0)
        return {bounds_of_shape(square_of(as_point(prefix.key())), prefix.key())};
    return zone_of_shapes(prefix, *size_class);
}

Key plane_leaf_towards(Prefix prefix, Vec2 p) {
    const SizeClass* size_class = SizeClass::of(prefix);
    if (size_class == nullptr) {
        const Rect bounds = zone_of(prefix).bounds;
        if (bounds.is_empty() || bounds.outermost() == INFINITY) return prefix.key() | 1;
        return plane_key(bounds.inner_point_nearest(p));
    }
    const auto [inner_ring, outer] = Positions::of(prefix, size_class);
    return size_class->chart(std::clamp(ring_of(p), inner_ring, outer.ring)).key_towards(prefix, p);
}

double plane_gap_outside(Prefix prefix, const Rect& rect) {
    const SizeClass* size_class = SizeClass::of(prefix);
    if (size_class == nullptr && !kPlane.is_point(prefix)) return 0;
    const auto [inner_ring, outer] = Positions::of(prefix, size_class);
    if (prefix.level() > outer.top.level() + outer.digits) return 0;
    const double to_hole =
        inner_ring > 0 ? Rect::square(inner_edge(inner_ring)).gap(rect) : INFINITY;
    // The shapes of the next ring are twice as large, and may lie wholly on this side of its edge.
    const double reach = size_class != nullptr ? 4 * size_class->reach * half_side(outer.ring) : 0;
    return std::max(std::min(outer.wedge_of(prefix).depth_of(rect), to_hole) - reach, 0.0);
}

double plane_level(Key key, double area) {
    const SizeClass* size_class = SizeClass::of(Prefix(key | 1));
    const int ring = size_class != nullptr ? size_class->ring_in(key) : ring_of_point(key);
    const double square = 4 * half_side(ring) * half_side(ring);
    return kPointRingLevel + std::log2(std::clamp(square / area, 1.0, 1e30));
}

std::optional<Vec2> plane_center(Prefix prefix) {
    const SizeClass* size_class = SizeClass::of(prefix);
    if (size_class == nullptr && !kPlane.is_point(prefix)) return std::nullopt;
    const Chart chart = Positions::of(prefix, size_class).outer;
    if (size_class == nullptr || size_class->fine_number == 0) return chart.center_of(prefix);
    const Rect centers = FineClass(size_class->fine_number).centers_of(prefix);
    if (centers.is_empty()) return std::nullopt;
    return centers.scaled(half_side(chart.ring)).center();
}

Prefix plane_bucket(Prefix leaf, double size) {
    const SizeClass* size_class = SizeClass::of(leaf);
    const Chart chart = Positions::of(leaf, size_class).outer;
    const double edge = half_side(chart.ring);
    // The largest square that is small enough holds all the rings within it.
    if (2 * edge <= size) {
        const int last_ring = size_class != nullptr
                                  ? size_class->ring_in(size_class->section.range().last)
                                  : (1 << kRingBits) - 1;
        const int outermost = std::min(ring_of(size) - 2, last_ring);
        return Prefix::at(chart.top.level(), chart.top.index() + outermost - chart.ring);
    }
    if (size_class != nullptr && size_class->fine_number > 0) {
        return FineClass(size_class->fine_number).bucket_of(leaf, [&](const Rect& centers) {
            return centers.longer_side() * edge <= size;
        });
    }
    int digits = 2;
    const auto longest_side = [&] {
        return edge * power_of_two(2 - (digits + 1) / 2) * (digits % 2 == 0 ? 1 : kSqrt2);
    };
    while (digits < chart.digits && longest_side() > size) ++digits;
    return leaf.ancestor(chart.top.level() + digits);
}

}  // namespace sfc
