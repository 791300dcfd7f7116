// Where a curve lies among the user's coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "orderings/curves/curve.h"

namespace sfc::orderings {

struct Xy {
    double x;
    double y;
};

// A stretch of one axis, with both ends.
struct Interval {
    double low;
    double high;

    bool contains(double value) const { return low <= value && value <= high; }

    // Which of `count` equal parts holds `value`, which must lie inside. A border belongs to the
    // part above it. The result never falls as `value` rises, which window queries rely on.
    std::int64_t part_of(double value, std::int64_t count) const {
        // Multiplying first keeps whole numbers exact when the count is a power of three.
        const double part = (value - low) * static_cast<double>(count) / (high - low);
        return std::min(static_cast<std::int64_t>(part), count - 1);
    }

    // The value that lies `parts` of `count` equal parts along.
    double at(double parts, double count) const { return low + (high - low) * parts / count; }
};

struct Rectangle {
    Interval x;
    Interval y;
};

// A triangle or quadrilateral, with its corners in order round it.
struct Outline {
    int size;
    std::array<Xy, 4> corners;

    const Xy* begin() const { return corners.data(); }
    const Xy* end() const { return corners.data() + size; }
    const Xy& at(int i) const { return corners[i % size]; }
};

// These throw unless the interval can be a side of the bounds, or of a window, which may also be
// infinite or have no length.
void check_bounds(const char* axis, Interval bounds);
void check_window(const char* axis, Interval window);

[[noreturn]] void reject_value(const char* axis, Interval bounds, double value);

inline void check_inside(const char* axis, Interval bounds, double value) {
    if (!bounds.contains(value)) reject_value(axis, bounds, value);
}

// The first and last of the `count` parts of `bounds` that `window` reaches.
std::optional<std::array<std::int64_t, 2>> parts_in(Interval window, Interval bounds,
                                                    std::int64_t count);

// A triangle or convex quadrilateral. Its a, b, c and d are the corners (0, 0), (0, 1), (1, 1)
// and (1, 0) of the unit square. Triangular cells are laid flat on each side of the diagonal ac,
// and square ones bilinearly, so that all have straight sides.
class SkewFrame {
  public:
    // Throws unless `curve` can fill `outline`.
    SkewFrame(const Outline& outline, const Curve& curve);

    bool is_triangle() const { return outline_.size == 3; }

    // Throws if the point is outside by more than the rounding of the coordinates.
    Xy to_unit(Xy point) const;
    Xy from_unit(Xy unit) const;

    // No point is farther than this from from_unit(to_unit(point)).
    double margin() const { return margin_; }

  private:
    Outline outline_;
    bool is_flat_;
    double turn_;  // 1 if the corners run anticlockwise, -1 if clockwise
    double rounding_;
    double margin_;
};

enum class Overlap { kNone, kPart, kWhole };

// How much of a convex outline lies in the window.
Overlap overlap(const Outline& outline, const Rectangle& window);

}  // namespace sfc::orderings
