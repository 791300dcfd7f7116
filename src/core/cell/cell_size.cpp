#include "core/cell/cell_size.h"

#include <algorithm>
#include <cmath>

#include "core/cell/decode.h"
#include "core/cell/format/encode.h"
#include "core/sphere/sphere.h"

namespace sfc {
namespace {

// The longest side in radians, times 2^(level / 2), found by enumeration. From here on the
// values for even and odd levels stay at the last two, which are their limits.
constexpr std::array<double, 24> kScaledLongestSide = {
    1.910634, 1.230960, 1.910634, 1.570797, 2.159185, 1.651455, 2.290373, 1.710553,
    2.318473, 1.722985, 2.320773, 1.726280, 2.322673, 1.726638, 2.323131, 1.726773,
    2.323150, 1.726784, 2.323190, 1.726806, 2.323199, 1.726809, 2.323200, 1.726810,
};

}  // namespace

int level_of_radius(Arc radius) {
    const double half_tangent = std::max(radius.half_tangent(), 1e-10);
    return std::clamp(-std::ilogb(half_tangent * half_tangent) - 2, 0, kLeafLevel);
}

double longest_side(int level) {
    const int row = std::min(level, static_cast<int>(kScaledLongestSide.size()) - 2 + level % 2);
    return std::ldexp(kScaledLongestSide[row], -(level / 2)) * kEarthRadius;
}

int level_for(double metres) {
    check_length("length", metres);
    int level = 0;
    while (level < kLeafLevel && longest_side(level) > metres) ++level;
    return level;
}

double cell_area(Cell cell) { return area(triangle_of(cell)) * kEarthRadius * kEarthRadius; }

std::optional<Cell> enclosing_cell(const Cap& cap) {
    if (cap.radius.half_tangent() >= 1) return std::nullopt;
    const double clearance = cap.radius.sine() + 16 * kTolerance;
    const Cell leaf = leaf_at(cap.center);
    // Cells of the first level tried hold such a cap about one time in three, and each step up
    // halves the chance of failing again.
    for (int level = std::max(level_of_radius(cap.radius) - 5, 0);;
         level = std::max(level - 2, 0)) {
        const Cell cell = leaf.ancestor(level);
        if (Sides(triangle_of(cell)).least_height(cap.center) > clearance) return cell;
        if (level == 0) return std::nullopt;
    }
}

}  // namespace sfc
