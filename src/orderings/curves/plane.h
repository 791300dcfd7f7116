// A planar curve at one level, laid over the user's coordinates.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/cell/cell.h"
#include "orderings/curves/curve.h"
#include "orderings/curves/frame.h"

namespace sfc::orderings {

inline constexpr std::uint64_t kMaxPathPoints = std::uint64_t{1} << 21;

// Every member throws an Error for a level, shape, point or key that is out of range.
class Plane {
  public:
    Plane(const Curve& curve, const Rectangle& bounds, int level);
    Plane(const Curve& curve, const Outline& corners, int level);

    std::int64_t encode(Xy point) const;
    Xy center(std::int64_t key) const;

    // A triangle's a, b and c; a square's corners in the order of those of the bounds.
    Outline vertices(std::int64_t key) const;

    // The cells across its sides, in key order.
    std::vector<std::int64_t> neighbors(std::int64_t key) const;

    // The centres of all cells, in key order.
    std::vector<Xy> path() const;
    bool is_circuit() const { return curve_->is_circuit && !is_triangle() && level_ > 0; }

    // Ranges that hold the key of every point in `window`: see ranges.h.
    std::vector<KeyRange> ranges(const Rectangle& window, int max_ranges) const;

  private:
    bool is_triangle() const { return skew_ && skew_->is_triangle(); }
    Subdivision cells() const;
    Xy from_lattice(Xy units) const;
    Xy center(const Shape& cell) const;
    Outline outline(const Shape& cell) const;

    const Curve* curve_;
    int level_;
    Rectangle bounds_{};             // either this
    std::optional<SkewFrame> skew_;  // or this
};

}  // namespace sfc::orderings
