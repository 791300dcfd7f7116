#include "core/key/globe/extent.h"

#include "core/cell/cell_size.h"
#include "core/cell/format/encode.h"
#include "core/cell/format/triangle_path.h"
#include "core/key/globe/ball.h"

namespace sfc {
namespace {

// Within a domain, neither weight of a unit vector changes by more than this times its step. The
// steepest is that of the cube's corner, at the corner: |(-1, 1 - sqrt 2, sqrt 2)| = 1.781.
constexpr double kSteepestWeight = 1.79;

// Where the centres of a section's shapes are, if they meet the cap.
std::optional<Cap> centers_meeting(const Cap& cap, Prefix section) {
    const std::optional<Centers> centers = centers_of(section);
    if (!centers) return std::nullopt;
    return Cap{cap.center, cap.radius + Arc::from_chord(centers->radius + 2 * kTolerance)};
}

}  // namespace

Extent globe_extent(const Cap& cap, Prefix section) {
    const std::optional<Cap> centers = centers_meeting(cap, section);
    if (!centers) return {};
    const Cell alike = Cell::at(level_of_radius(centers->radius), 0);
    Extent extent = {std::nullopt, with_centers_in(alike, section).level()};
    if (const std::optional<Cell> cell = enclosing_cell(*centers))
        extent.prefix = with_centers_in(*cell, section);
    return extent;
}

// Unless they may leave their domain, the centres lie in at most two by two of its squares of their
// own size, and each is two cells.
Patch globe_patch(const Cap& cap, Prefix section) {
    constexpr int kLeafSide = 2;
    Patch patch;
    const std::optional<Cap> centers = centers_meeting(cap, section);
    if (!centers) return patch;
    const Cell leaf = leaf_at(cap.center);
    const GridPoint middle = grid_triangle(leaf).b;
    const auto reach =
        static_cast<std::int64_t>(centers->radius.chord() * kSteepestWeight * kGridOne) +
        2 * kLeafSide;
    if (reach >= middle.u || reach >= middle.w || middle.u + middle.w + 2 * reach >= kGridOne)
        return patch;

    const int side_bits = 64 - __builtin_clzll(2 * reach);
    const int pairs = std::min(kGridBits - side_bits, (kCenterLevel - kDomainLevel) / 2);
    const std::int64_t side = kGridOne >> pairs;
    const std::uint64_t domain = leaf.ancestor(kDomainLevel).index();
    for (std::int64_t u = (middle.u - reach) & -side; u <= middle.u + reach; u += side) {
        for (std::int64_t w = (middle.w - reach) & -side; w <= middle.w + reach; w += side) {
            // Whichever way the diagonal runs, it parts these two.
            for (const std::int64_t across : {side / 4, side - side / 4}) {
                if (u + across + w + side / 2 >= kGridOne) continue;
                const std::uint64_t path = path_digits((u + across) << (kWeightBits - kGridBits),
                                                       (w + side / 2) << (kWeightBits - kGridBits));
                const Cell inner = Cell::at(kLeafLevel, domain << kTrianglePathDigits | path);
                patch.prefixes[patch.count++] =
                    with_centers_in(inner.ancestor(kDomainLevel + 2 * pairs), section);
            }
        }
    }
    std::sort(patch.prefixes.begin(), patch.prefixes.begin() + patch.count);
    constexpr double kUsualFill = 0.05;  // of a ball in the squares round one of the largest radius
    patch.fill = kUsualFill;
    return patch;
}

}  // namespace sfc
