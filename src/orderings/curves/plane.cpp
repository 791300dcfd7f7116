#include "orderings/curves/plane.h"

#include <algorithm>
#include <string>

#include "core/support/interrupt.h"
#include "orderings/arguments.h"
#include "orderings/curves/ranges.h"

namespace sfc::orderings {
namespace {

constexpr Interval kUnit = {0, 1};

// A cell's corners in order round it.
Shape ring_of(const Shape& cell) {
    if (cell.size == 3) return cell;
    const auto [low, high] = extent_of(cell);
    return {4, {{low, {low[0], high[1], 0}, high, {high[0], low[1], 0}}}};
}

}  // namespace

Plane::Plane(const Curve& curve, const Rectangle& bounds, int level)
    : curve_(&curve), level_(level), bounds_(bounds) {
    check_level(level, curve.max_level, curve.name);
    check_bounds("x", bounds.x);
    check_bounds("y", bounds.y);
}

Plane::Plane(const Curve& curve, const Outline& corners, int level)
    : curve_(&curve), level_(level), skew_(std::in_place, corners, curve) {
    check_level(level, curve.max_level, curve.name);
}

std::int64_t Plane::encode(Xy point) const {
    const std::int64_t side = curve_->side;
    Lattice spot{};
    if (skew_) {
        const Xy unit = skew_->to_unit(point);
        spot = {kUnit.part_of(unit.x, side), kUnit.part_of(unit.y, side), 0};
        if (is_triangle()) {
            // The diagonal itself belongs to the half of the square that is not used.
            spot[1] = std::max<std::int64_t>(spot[1], 1);
            spot[0] = std::min(spot[0], spot[1] - 1);
        }
    } else {
        check_inside("x", bounds_.x, point.x);
        check_inside("y", bounds_.y, point.y);
        spot = {bounds_.x.part_of(point.x, side), bounds_.y.part_of(point.y, side), 0};
    }
    return static_cast<std::int64_t>(curve_->key(spot, level_));
}

Xy Plane::center(std::int64_t key) const { return center(checked_cell(cells(), key)); }
Outline Plane::vertices(std::int64_t key) const { return outline(checked_cell(cells(), key)); }

std::vector<std::int64_t> Plane::neighbors(std::int64_t key) const {
    const Subdivision all = cells();
    const Shape ring = ring_of(checked_cell(all, key));
    const Lattice sum = corner_sum(ring);
    const Extent square = {{0, 0, 0}, {curve_->side - 1, curve_->side - 1, 0}};
    std::vector<std::int64_t> keys;
    for (int i = 0; i < ring.size; ++i) {
        // Out from the middle of the side, by half its distance from the centre; rounded down.
        const auto outward = [&](int axis) {
            const std::int64_t ends =
                ring.corners[i][axis] + ring.corners[(i + 1) % ring.size][axis];
            return (3 * ends - 2 * sum[axis] / ring.size) >> 2;
        };
        const Lattice beyond = {outward(0), outward(1), 0};
        if (!square.contains(beyond)) continue;
        const std::uint64_t neighbor = curve_->key(beyond, level_);
        if (neighbor < all.cell_count()) keys.push_back(static_cast<std::int64_t>(neighbor));
    }
    std::sort(keys.begin(), keys.end());
    return keys;
}

std::vector<Xy> Plane::path() const {
    const Subdivision all = cells();
    if (all.cell_count() > kMaxPathPoints) {
        throw Error(Fault::kTooLarge, "level " + std::to_string(level_) + " is too deep to draw",
                    "The path would have " + std::to_string(all.cell_count()) +
                        " points, and the limit is " + std::to_string(kMaxPathPoints) + ".");
    }
    std::vector<Xy> points;
    points.reserve(all.cell_count());
    all.walk([&](const Shape& cell) {
        check_interrupt(points.size());
        points.push_back(center(cell));
    });
    return points;
}

std::vector<KeyRange> Plane::ranges(const Rectangle& window, int max_ranges) const {
    check_max_ranges(max_ranges);
    check_window("x", window.x);
    check_window("y", window.y);
    if (skew_) {
        const double margin = skew_->margin();
        const Rectangle wider = {{window.x.low - margin, window.x.high + margin},
                                 {window.y.low - margin, window.y.high + margin}};
        return cover_ranges(
            cells(), [&](const Shape& cell) { return overlap(outline(cell), wider); }, max_ranges);
    }
    const auto x = parts_in(window.x, bounds_.x, curve_->side);
    const auto y = parts_in(window.y, bounds_.y, curve_->side);
    if (!x || !y) return {};
    return box_ranges(cells(), {{x->front(), y->front(), 0}, {x->back(), y->back(), 0}},
                      max_ranges);
}

Subdivision Plane::cells() const {
    return is_triangle() ? sierpinski_triangle(level_) : curve_->subdivide(level_);
}

// `units` is a lattice point that need not be whole.
Xy Plane::from_lattice(Xy units) const {
    const auto side = static_cast<double>(curve_->side);
    if (skew_) return skew_->from_unit({units.x / side, units.y / side});
    return {bounds_.x.at(units.x, side), bounds_.y.at(units.y, side)};
}

Xy Plane::center(const Shape& cell) const {
    const Lattice sum = corner_sum(cell);
    return from_lattice(
        {static_cast<double>(sum[0]) / cell.size, static_cast<double>(sum[1]) / cell.size});
}

Outline Plane::outline(const Shape& cell) const {
    Outline result{};
    for (const Lattice& corner : ring_of(cell)) {
        result.corners[result.size++] =
            from_lattice({static_cast<double>(corner[0]), static_cast<double>(corner[1])});
    }
    return result;
}

}  // namespace sfc::orderings
