// The three-dimensional Hilbert curve at one level, laid over the user's coordinates.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/cell/cell.h"
#include "orderings/curves/frame.h"

namespace sfc::orderings {

inline constexpr int kHilbert3MaxLevel = 21;

using Xyz = std::array<double, 3>;
using Cuboid = std::array<Interval, 3>;

// The members are those of Plane.
class Hilbert3 {
  public:
    Hilbert3(const Cuboid& bounds, int level);

    std::int64_t encode(const Xyz& point) const;
    Xyz center(std::int64_t key) const;
    std::vector<std::int64_t> neighbors(std::int64_t key) const;
    std::vector<KeyRange> ranges(const Cuboid& window, int max_ranges) const;

  private:
    Cuboid bounds_;
    int level_;
};

}  // namespace sfc::orderings
