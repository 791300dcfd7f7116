#include "core/cell/format/encode.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/cell/domain.h"
#include "core/cell/format/triangle_path.h"
#include "core/sphere/format/trig.h"
#include "core/support/dispatch.h"

namespace sfc {
namespace {

// Six three-way comparisons select the domain: x, y and z with zero, and their sizes with each
// other. Each is a base-3 digit: 0 for less, 1 for equal, 2 for greater.
constexpr int kComparisonCount = 6;
constexpr int kPatternCount = 729;

constexpr int compare(double a, double b) {
    return static_cast<int>(a >= b) + static_cast<int>(a > b);
}

constexpr int pattern_of(const Vec3& v, const Vec3& size) {
    return compare(v.x, 0) + 3 * compare(v.y, 0) + 9 * compare(v.z, 0) +
           27 * compare(size.x, size.y) + 81 * compare(size.y, size.z) +
           243 * compare(size.x, size.z);
}

// A domain also holds the patterns in which any of its comparisons is "equal". Filling the
// table from the last domain down leaves each of those with the first domain that touches it.
constexpr std::array<std::uint8_t, kPatternCount> domains_by_pattern() {
    std::array<std::uint8_t, kPatternCount> table{};
    for (int domain = kDomainCount - 1; domain >= 0; --domain) {
        const Vec3 v = kDomains[domain].a + kDomains[domain].b + kDomains[domain].c;
        const int strict = pattern_of(v, {v.x * v.x, v.y * v.y, v.z * v.z});
        for (int ties = 0; ties < 1 << kComparisonCount; ++ties) {
            int pattern = 0;
            for (int i = 0, place = 1; i < kComparisonCount; ++i, place *= 3) {
                pattern += place * (((ties >> i) & 1) != 0 ? 1 : strict / place % 3);
            }
            table[pattern] = static_cast<std::uint8_t>(domain);
        }
    }
    return table;
}

constexpr std::array<std::uint8_t, kPatternCount> kDomainByPattern = domains_by_pattern();

// Away from borders, the folds of the position and two comparisons select the domain more quickly.
struct Octant {
    bool x_negative;
    bool y_negative;
    bool z_negative;
    bool y_above_x;
    bool z_above_smaller;
    bool z_above_larger;

    constexpr int number() const {
        return int{x_negative} + 2 * int{y_negative} + 4 * int{z_negative} + 8 * int{y_above_x} +
               16 * int{z_above_smaller} + 32 * int{z_above_larger};
    }
};

constexpr std::array<std::uint8_t, 64> domains_by_octant() {
    std::array<std::uint8_t, 64> table{};
    for (int domain = 0; domain < kDomainCount; ++domain) {
        const Vec3 v = kDomains[domain].a + kDomains[domain].b + kDomains[domain].c;
        const Vec3 size = {v.x * v.x, v.y * v.y, v.z * v.z};
        const Octant octant = {
            v.x<0, v.y<0, v.z<0, size.y> size.x, size.z> std::min(size.x, size.y), size.z> std::max(
                size.x, size.y)};
        table[octant.number()] = static_cast<std::uint8_t>(domain);
    }
    return table;
}

constexpr std::array<std::uint8_t, 64> kDomainByOctant = domains_by_octant();

// The sizes of a direction's coordinates, in descending order.
struct Sizes {
    double p;
    double q;
    double r;
};

// These work on the first lane, where the compiler does not turn a choice into a branch.
inline Sizes sorted(Lanes larger, Lanes smaller, Lanes z) {
    return {greater(larger, z)[0], greater(smaller, lesser(larger, z))[0], lesser(smaller, z)[0]};
}

__attribute__((always_inline)) inline Cell leaf_in(std::uint64_t domain, Sizes sizes) {
    const auto [p, q, r] = sizes;
    const double on_face = p - q;
    const double on_corner = kSqrt3 * r;
    const double scale = static_cast<double>(kWeightOne) / (on_face + on_corner + kSqrt2 * (q - r));

    // A weight of one, or two that add up to one, would spill into the next chessboard square.
    const std::int64_t face = std::min(static_cast<std::int64_t>(on_face * scale), kWeightOne - 1);
    const std::int64_t corner =
        std::min(static_cast<std::int64_t>(on_corner * scale), kWeightOne - 1 - face);

    const std::int64_t swap = (face ^ corner) & -static_cast<std::int64_t>(domain & 1);
    const std::uint64_t path = path_digits(corner ^ swap, face ^ swap);
    return Cell::at(kLeafLevel, domain << (kLeafLevel - kDomainLevel) | path);
}

}  // namespace

SFC_WIDEST_VECTORS Cell encode(LonLat position) {
    check_position(position);
    const auto [reduced, negative, obtuse, steep] = fold(position);
    const Lanes lat_sin = {reduced.sin[1], reduced.sin[1]};
    const Lanes lat_cos = {reduced.cos[1], reduced.cos[1]};
    const LaneMask is_polar = {steep[1], steep[1]};
    const Lanes across = choose(is_polar, lat_sin, lat_cos);
    const Lanes z = choose(is_polar, lat_cos, lat_sin);
    const Lanes larger = across * reduced.cos;
    const Lanes smaller = across * reduced.sin;

    const Sizes sizes = sorted(larger, smaller, z);
    if (!(sizes.p > sizes.q && sizes.q > sizes.r && sizes.r > 0))
        return leaf_at(to_vector(position));
    const Octant octant = {(obtuse[0] & 1) != 0, (negative[0] & 1) != 0, (negative[1] & 1) != 0,
                           (steep[0] & 1) != 0,  z[0] > smaller[0],      z[0] > larger[0]};
    return leaf_in(kDomainByOctant[octant.number()], sizes);
}

Cell leaf_at(const Vec3& direction) {
    const Vec3 size = {std::abs(direction.x), std::abs(direction.y), std::abs(direction.z)};
    const Lanes x = {size.x};
    const Lanes y = {size.y};
    return leaf_in(kDomainByPattern[pattern_of(direction, size)],
                   sorted(greater(x, y), lesser(x, y), Lanes{size.z}));
}

}  // namespace sfc
