#include "orderings/curves/hilbert3.h"

#include <algorithm>

#include "orderings/arguments.h"
#include "orderings/automaton.h"
#include "orderings/curves/ranges.h"
#include "orderings/rules.h"

namespace sfc::orderings {
namespace {

constexpr std::array<const char*, 3> kAxes = {"x", "y", "z"};
constexpr std::int64_t kSide = std::int64_t{1} << kHilbert3MaxLevel;
constexpr Shape kCube = {8,
                         {{{0, 0, 0},
                           {0, kSide, 0},
                           {kSide, kSide, 0},
                           {kSide, 0, 0},
                           {kSide, 0, kSide},
                           {kSide, kSide, kSide},
                           {0, kSide, kSide},
                           {0, 0, kSide}}}};

Subdivision cubes(int level) { return Subdivision(kCube).cut(kHilbert3, level); }

std::int64_t key_at(const Lattice& point, int level) {
    static const Automaton<2, kHilbert3MaxLevel> automaton(kHilbert3, kCube);
    return static_cast<std::int64_t>(automaton.key(point, level));
}

}  // namespace

Hilbert3::Hilbert3(const Cuboid& bounds, int level) : bounds_(bounds), level_(level) {
    check_level(level, kHilbert3MaxLevel, "the three-dimensional Hilbert curve");
    for (int axis = 0; axis < 3; ++axis) check_bounds(kAxes[axis], bounds[axis]);
}

std::int64_t Hilbert3::encode(const Xyz& point) const {
    Lattice spot{};
    for (int axis = 0; axis < 3; ++axis) {
        check_inside(kAxes[axis], bounds_[axis], point[axis]);
        spot[axis] = bounds_[axis].part_of(point[axis], kSide);
    }
    return key_at(spot, level_);
}

Xyz Hilbert3::center(std::int64_t key) const {
    const auto [low, high] = extent_of(checked_cell(cubes(level_), key));
    Xyz point{};
    for (int axis = 0; axis < 3; ++axis) {
        point[axis] = bounds_[axis].at(static_cast<double>(low[axis] + high[axis]) / 2, kSide);
    }
    return point;
}

std::vector<std::int64_t> Hilbert3::neighbors(std::int64_t key) const {
    const auto [low, high] = extent_of(checked_cell(cubes(level_), key));
    std::vector<std::int64_t> keys;
    for (int axis = 0; axis < 3; ++axis) {
        for (const std::int64_t coordinate : {low[axis] - 1, high[axis]}) {
            Lattice beyond = low;
            beyond[axis] = coordinate;
            if (coordinate >= 0 && coordinate < kSide) keys.push_back(key_at(beyond, level_));
        }
    }
    std::sort(keys.begin(), keys.end());
    return keys;
}

std::vector<KeyRange> Hilbert3::ranges(const Cuboid& window, int max_ranges) const {
    check_max_ranges(max_ranges);
    for (int axis = 0; axis < 3; ++axis) check_window(kAxes[axis], window[axis]);
    Extent extent{};
    for (int axis = 0; axis < 3; ++axis) {
        const auto parts = parts_in(window[axis], bounds_[axis], kSide);
        if (!parts) return {};
        extent.low[axis] = parts->front();
        extent.high[axis] = parts->back();
    }
    return box_ranges(cubes(level_), extent, max_ranges);
}

}  // namespace sfc::orderings
