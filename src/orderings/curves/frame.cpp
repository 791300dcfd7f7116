#include "orderings/curves/frame.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc::orderings {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Keeps the fourth power of a length finite and normal.
constexpr double kLargest = 1e60;
constexpr double kSmallest = 1e-60;

// The least area at a corner, as a share of the longest side squared.
constexpr double kThinnest = 1e-9;

Xy operator+(Xy a, Xy b) { return {a.x + b.x, a.y + b.y}; }
Xy operator-(Xy a, Xy b) { return {a.x - b.x, a.y - b.y}; }
Xy operator*(Xy a, double s) { return {a.x * s, a.y * s}; }
double dot(Xy a, Xy b) { return a.x * b.x + a.y * b.y; }
double cross(Xy a, Xy b) { return a.x * b.y - a.y * b.x; }

std::string format_pair(double first, double second) {
    return "(" + format_number(first) + ", " + format_number(second) + ")";
}

std::string format_outline(const Outline& outline) {
    std::string text;
    for (const Xy corner : outline) {
        text += (text.empty() ? "" : ", ") + format_pair(corner.x, corner.y);
    }
    return text;
}

// The (s, t) for which point = across * s + up * t + twist * s * t.
Xy invert_bilinear(Xy point, Xy across, Xy up, Xy twist) {
    const double a = cross(twist, up);
    const double b = cross(point, twist) + cross(across, up);
    const double c = cross(point, across);
    const double root =
        std::copysign(std::sqrt(std::max(b * b - 4 * a * c, 0.0)), cross(across, up));
    // Of the two forms of the solution, the one that cancels nothing.
    const double t = b * root >= 0 ? -2 * c / (b + root) : (root - b) / (2 * a);
    const Xy line = across + twist * t;
    return {dot(point - up * t, line) / dot(line, line), t};
}

}  // namespace

void check_bounds(const char* axis, Interval bounds) {
    if (-kLargest <= bounds.low && bounds.low < bounds.high && bounds.high <= kLargest) return;
    throw Error(Fault::kInvalidValue,
                std::string("invalid bounds for ") + axis + ": " + format_number(bounds.low) +
                    " to " + format_number(bounds.high),
                "The lower bound must be less than the upper, and both between -1e60 and 1e60.");
}

void reject_value(const char* axis, Interval bounds, double value) {
    throw Error(Fault::kOutOfRange, axis + (" " + format_number(value)) + " is outside the bounds",
                std::string("The bounds for ") + axis + " are " + format_number(bounds.low) +
                    " to " + format_number(bounds.high) + ".");
}

void check_window(const char* axis, Interval window) {
    if (window.low <= window.high) return;
    throw Error(Fault::kInvalidValue,
                std::string("invalid query window for ") + axis + ": " + format_number(window.low) +
                    " to " + format_number(window.high),
                "Both ends must be numbers, and the lower must come first.");
}

std::optional<std::array<std::int64_t, 2>> parts_in(Interval window, Interval bounds,
                                                    std::int64_t count) {
    if (window.high < bounds.low || window.low > bounds.high) return std::nullopt;
    return {{bounds.part_of(std::max(window.low, bounds.low), count),
             bounds.part_of(std::min(window.high, bounds.high), count)}};
}

SkewFrame::SkewFrame(const Outline& outline, const Curve& curve)
    : outline_(outline),
      is_flat_(curve.has_triangles),
      turn_(std::copysign(1, cross(outline.at(1) - outline.at(0), outline.at(2) - outline.at(1)))) {
    if (is_triangle() && !curve.has_triangles) {
        throw Error(Fault::kInvalidValue, "curve " + quote(curve.name) + " cannot fill a triangle",
                    "", "Give four corners, or use the curve sierpinski.");
    }
    const auto invalid = [&outline](const char* detail) {
        return Error(Fault::kInvalidValue, "invalid corners: " + format_outline(outline), detail);
    };
    double largest = 0;
    double longest_squared = 0;
    double least_area = kInfinity;
    for (int i = 0; i < outline.size; ++i) {
        const Xy corner = outline.at(i);
        if (!(std::abs(corner.x) <= kLargest && std::abs(corner.y) <= kLargest)) {
            throw invalid("Coordinates must be between -1e60 and 1e60.");
        }
        const Xy side = outline.at(i + 1) - corner;
        largest = std::max({largest, std::abs(corner.x), std::abs(corner.y)});
        longest_squared = std::max(longest_squared, dot(side, side));
        least_area = std::min(least_area, turn_ * cross(side, outline.at(i + 2) - corner));
    }
    if (least_area <= std::max(kThinnest * longest_squared, kSmallest * kSmallest)) {
        throw invalid("The corners must run round a convex shape, with no three in a line.");
    }
    rounding_ = 8 * std::numeric_limits<double>::epsilon() * largest;
    // An error across a thin shape grows along it, by the ratio of its length to its width.
    margin_ = 16 * rounding_ * longest_squared / least_area;
}

Xy SkewFrame::to_unit(Xy point) const {
    for (int i = 0; i < outline_.size; ++i) {
        const Xy side = outline_.at(i + 1) - outline_.at(i);
        const double depth = turn_ * cross(side, point - outline_.at(i));
        if (std::isfinite(depth) && depth >= -rounding_ * std::sqrt(dot(side, side))) continue;
        throw Error(Fault::kOutOfRange,
                    "point " + format_pair(point.x, point.y) + " is outside the bounds",
                    "The corners are " + format_outline(outline_) + ".");
    }
    const auto [a, b, c, d] = outline_.corners;
    Xy unit{};
    if (!is_flat_) {
        unit = invert_bilinear(point - a, d - a, b - a, (c - b) - (d - a));
    } else if (is_triangle() || turn_ * cross(c - a, point - a) < 0) {
        unit = invert_bilinear(point - a, c - b, b - a, {});
    } else {
        unit = invert_bilinear(point - a, d - a, c - d, {});
    }
    // fmin() and fmax() also absorb the NaN of a shape that is all rounding error.
    return {std::fmin(std::fmax(unit.x, 0), 1), std::fmin(std::fmax(unit.y, 0), 1)};
}

Xy SkewFrame::from_unit(Xy unit) const {
    const auto [a, b, c, d] = outline_.corners;
    if (!is_flat_) {
        return a + (d - a) * unit.x + (b - a) * unit.y + ((c - b) - (d - a)) * (unit.x * unit.y);
    }
    if (is_triangle() || unit.y > unit.x) return a + (c - b) * unit.x + (b - a) * unit.y;
    return a + (d - a) * unit.x + (c - d) * unit.y;
}

Overlap overlap(const Outline& outline, const Rectangle& window) {
    Rectangle box = {{outline.at(0).x, outline.at(0).x}, {outline.at(0).y, outline.at(0).y}};
    for (const Xy p : outline) {
        box = {{std::min(box.x.low, p.x), std::max(box.x.high, p.x)},
               {std::min(box.y.low, p.y), std::max(box.y.high, p.y)}};
    }
    const Interval x = {std::max(box.x.low, window.x.low), std::min(box.x.high, window.x.high)};
    const Interval y = {std::max(box.y.low, window.y.low), std::min(box.y.high, window.y.high)};
    if (x.low > x.high || y.low > y.high) return Overlap::kNone;
    if (window.x.contains(box.x.low) && window.x.contains(box.x.high) &&
        window.y.contains(box.y.low) && window.y.contains(box.y.high)) {
        return Overlap::kWhole;
    }
    // Two convex shapes are apart just if their shadows across a side of either are.
    const Outline clipped = {
        4, {{{x.low, y.low}, {x.low, y.high}, {x.high, y.high}, {x.high, y.low}}}};
    for (int i = 0; i < outline.size; ++i) {
        const auto shadow = [&](const Outline& shape) {
            Interval span = {kInfinity, -kInfinity};
            for (const Xy p : shape) {
                const double height = cross(outline.at(i + 1) - outline.at(i), p - outline.at(i));
                span = {std::min(span.low, height), std::max(span.high, height)};
            }
            return span;
        };
        const Interval own = shadow(outline);
        const Interval other = shadow(clipped);
        if (other.low > own.high || other.high < own.low) return Overlap::kNone;
    }
    return Overlap::kPart;
}

}  // namespace sfc::orderings
