#include "postgis/format/bounds.h"

#include <cfloat>
#include <cmath>

#include "core/support/interrupt.h"

namespace sfc::postgis {
namespace {

float float_below(double value) {
    const auto nearest = static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
    return nearest > value && nearest > -FLT_MAX ? std::nextafter(nearest, -INFINITY) : nearest;
}

float float_above(double value) { return -float_below(-value); }

// False as soon as visit(position) is.
template <typename Visit>
bool all_positions(const Shape& shape, Visit visit) {
    std::size_t step = 0;
    for (const Shape::Part& part : shape.parts) {
        for (const Vec2& position : part.positions) {
            check_interrupt(step++);
            if (!visit(position)) return false;
        }
    }
    return shape.is_understood && step > 0;
}

// An arc lies in the triangle of its ends and the point where their tangents meet.
SpaceBox joined_with_arc(const SpaceBox& box, const Vec3& from, const Vec3& to) {
    constexpr double kCosineOfShortArc = 0.99;
    const double cosine = dot(from, to);
    if (cosine >= kCosineOfShortArc) return box.joined(to).joined((from + to) * (1 / (1 + cosine)));
    const Vec3 middle = normalized(from + to);
    return joined_with_arc(joined_with_arc(box, from, middle), middle, to);
}

}  // namespace

Rect float_box(const Rect& rect) {
    return {{float_below(rect.low.x), float_below(rect.low.y)},
            {float_above(rect.high.x), float_above(rect.high.y)}};
}

Rect one_float_wider(const Rect& box) {
    const auto step = [](double value, float toward) -> double {
        return std::nextafter(static_cast<float>(value), toward);
    };
    return {{step(box.low.x, -INFINITY), step(box.low.y, -INFINITY)},
            {step(box.high.x, INFINITY), step(box.high.y, INFINITY)}};
}

std::optional<Rect> stored_rect(const StoredHeader& header) {
    if (!header.box) return std::nullopt;
    const std::array<float, 6>& box = *header.box;
    const Rect rect = {{box[0], box[2]}, {box[1], box[3]}};
    return !rect.is_empty() && Rect::square(FLT_MAX).contains(rect) ? std::optional(rect)
                                                                    : std::nullopt;
}

std::optional<Rect> bounding_rect(const Shape& shape) {
    Rect bounds;
    const bool is_finite = all_positions(shape, [&bounds](Vec2 p) {
        bounds = bounds.joined(Rect::at(p));
        return std::isfinite(p.x) && std::isfinite(p.y);
    });
    return is_finite ? std::optional(bounds) : std::nullopt;
}

std::optional<SpaceBox> stored_space_box(const StoredHeader& header) {
    if (!header.box) return std::nullopt;
    const std::array<float, 6>& box = *header.box;
    const SpaceBox bounds = {{box[0], box[2], box[4]}, {box[1], box[3], box[5]}};
    return bounds.is_round_the_globe() ? std::optional(bounds) : std::nullopt;
}

std::optional<SpaceBox> bounding_space_box(const Shape& shape) {
    SpaceBox bounds;
    const bool is_valid =
        !shape.has(Shape::Role::kShell) && all_positions(shape, [&bounds](Vec2 p) {
            const LonLat position = as_lon_lat(p);
            if (sfc::is_valid(position)) bounds = bounds.joined(to_vector(position));
            return sfc::is_valid(position);
        });
    if (!is_valid) return std::nullopt;
    // An arc rises above its chord by less than the square of half its length.
    const double rise = squared_length(bounds.high - bounds.low) / 4;
    return rise < 0.05 ? bounds.grown(rise + kUnitFloatError)
                       : SpaceBox{}.joined({}).grown(1 + kUnitFloatError);
}

std::optional<SpaceBox> space_box_of_arcs(const Shape& shape) {
    constexpr double kCosineOfAntipodes = -0.999;
    if (shape.has(Shape::Role::kShell) ||
        !all_positions(shape, [](Vec2 p) { return is_valid(as_lon_lat(p)); })) {
        return std::nullopt;
    }
    SpaceBox bounds;
    for (const Shape::Part& part : shape.parts) {
        Vec3 from = to_vector(as_lon_lat(part.positions[0]));
        bounds = bounds.joined(from);
        for (std::size_t i = 1; i < part.positions.size(); ++i) {
            check_interrupt(i);
            const Vec3 to = to_vector(as_lon_lat(part.positions[i]));
            if (dot(from, to) < kCosineOfAntipodes)
                return SpaceBox().joined({}).grown(1 + kUnitFloatError);
            bounds = joined_with_arc(bounds, from, to);
            from = to;
        }
    }
    return bounds.grown(kUnitFloatError);
}

}  // namespace sfc::postgis
