#include "core/key/globe/ball.h"

#include <algorithm>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/cell/leaf_lanes.h"
#include "core/support/dispatch.h"

namespace sfc {
namespace {

constexpr Ball kAnywhere = {{0, 0, 1}, 4};

// The most that a shape with this key, or with the last key of a prefix, can have.
double radius_in(Key key) {
    const Key steps = key >> 1 & ((1 << kRadiusBits) - 1);
    return largest_radius(kGlobe.class_of(key)) * static_cast<double>(steps + 1) /
           (1 << kRadiusBits);
}

// A leaf within the cell of a shape's centre: the radius reads as further digits.
constexpr Key leaf_in_center(Key shape) { return (shape << (kRootLevel + 1) >> 1) | 1; }

SFC_WIDEST_VECTORS void measure_centers(const Vec3& from, const Key* __restrict leaves,
                                        double* __restrict chords) {
    const LeafLanes centers(leaves, kCenterLevel);
    const Vec3 origin = from;
    for (std::size_t i = 0; i < kLeafLanes; ++i)
        chords[i] = length(normalized(centers.toward_center(i)) - origin);
}

}  // namespace

std::optional<Centers> centers_of(Prefix prefix) {
    const int size_class = kGlobe.class_of(prefix.key());
    if (prefix.level() < kGlobe.class_level || size_class >= kGlobe.class_count)
        return std::nullopt;
    if (prefix.level() < kRootLevel) return Centers{std::nullopt, largest_radius(size_class)};
    const int level = std::min(prefix.level() - kRootLevel, kCenterLevel);
    const Key index = prefix.ancestor(kRootLevel + level).index() & ((Key{16} << level) - 1);
    if (index >> level >= kRootCount) return std::nullopt;
    return Centers{Cell::at(level, index), largest_radius(size_class)};
}

Prefix with_centers_in(Cell cell, Prefix relative) {
    const int level = std::min(cell.level(), kCenterLevel);
    return Prefix::at(kRootLevel + level, relative.ancestor(kGlobe.class_level).index()
                                                  << (4 + level) |
                                              cell.ancestor(level).index());
}

std::optional<Ball> ball_of(Prefix prefix) {
    if (prefix.key() == kGlobe.empty_key()) return std::nullopt;
    if (prefix.level() < kRootLevel || kGlobe.class_of(prefix.key()) >= kGlobe.class_count)
        return kAnywhere;
    const std::optional<Centers> centers = centers_of(prefix);
    if (!centers || !centers->cell) return std::nullopt;

    const int level = centers->cell->level();
    const double spread =
        level == kCenterLevel ? kTolerance : 2 * cell_radius(level).half_tangent();
    return Ball{center_of(*centers->cell), radius_in(prefix.range().last) + spread};
}

double globe_gap(Prefix prefix, const Vec3& p) {
    const std::optional<Ball> ball = ball_of(prefix);
    return ball ? length(ball->center - p) - ball->radius - kTolerance : INFINITY;
}

void globe_gaps(const Key* keys, std::size_t count, const Vec3& p, double* gaps) {
    std::array<Key, kKeyBatch> leaves;
    bool are_balls = true;
    for (std::size_t i = 0; i < count; ++i) {
        leaves[i] = leaf_in_center(keys[i]);
        are_balls &=
            kGlobe.class_of(keys[i]) < kGlobe.class_count && Cell(leaves[i]).root() < kRootCount;
    }
    const bool are_measured =
        are_balls && in_leaf_lanes(leaves.data(), count, [&](const Key* lanes, std::size_t first) {
            measure_centers(p, lanes, gaps + first);
        });
    for (std::size_t i = 0; i < count; ++i)
        gaps[i] = are_measured ? gaps[i] - radius_in(keys[i]) - 2 * kTolerance
                               : globe_gap(Prefix(keys[i]), p);
}

Prefix globe_bucket(Prefix leaf, double metres) {
    const int level = level_for(metres);
    return leaf.ancestor(kGlobe.is_point(leaf) ? level
                                               : kRootLevel + std::min(level, kCenterLevel));
}

}  // namespace sfc
