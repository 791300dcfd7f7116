#include "core/key/globe_key.h"

#include <algorithm>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/cell/encode.h"

namespace sfc {
namespace {

// After its class, a shape's key has the cell of its centre at this level, and then its radius.
constexpr int kCenterLevel = 44;
constexpr int kRadiusBits = 8;
constexpr int kRootLevel = kGlobe.class_level + 4;  // at which a prefix has that cell's root
static_assert(kRootLevel + kCenterLevel + kRadiusBits == kLeafLevel);

// That of the first class holds any box round the globe.
double largest_radius(int size_class) { return 4.0 / (1 << 2 * size_class); }

constexpr Ball kAnywhere = {{0, 0, 1}, 4};

}  // namespace

Key globe_key(LonLat position) {
    return is_valid(position) ? encode(position).key() : kGlobe.unbounded_key();
}

Key globe_key(const SpaceBox& bounds) {
    if (!bounds.is_round_the_globe()) return kGlobe.unbounded_key();
    const Vec3 middle = bounds.low + bounds.high;
    const Cell cell =
        leaf_at(squared_length(middle) > 1e-12 ? middle : kAnywhere.center).ancestor(kCenterLevel);
    const double radius = bounds.reach_from(center_of(cell));
    int size_class = kGlobe.class_count - 1;
    while (radius >= largest_radius(size_class)) --size_class;
    const auto steps = static_cast<Key>(radius / largest_radius(size_class) * (1 << kRadiusBits));
    return kGlobe.size_class(size_class).range().first | (cell.index() << kRadiusBits | steps) << 1;
}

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

    const Key steps = prefix.range().last >> 1 & ((1 << kRadiusBits) - 1);
    const double radius = centers->radius * static_cast<double>(steps + 1) / (1 << kRadiusBits);
    const int level = centers->cell->level();
    const double spread =
        level == kCenterLevel ? kTolerance : 2 * cell_radius(level).half_tangent();
    return Ball{center_of(*centers->cell), radius + spread};
}

Prefix globe_bucket(Prefix leaf, double metres) {
    const int level = level_for(metres);
    return leaf.ancestor(kGlobe.is_point(leaf) ? level
                                               : kRootLevel + std::min(level, kCenterLevel));
}

}  // namespace sfc
