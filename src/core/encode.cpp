#include "core/encode.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/bits.h"
#include "core/domain.h"
#include "core/trig.h"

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

// Weights are fixed-point numbers with this many bits of fraction.
constexpr int kWeightBits = 60;
constexpr std::int64_t kWeightOne = std::int64_t{1} << kWeightBits;

// The 56 digits below the domain, from the weights u on its a and w on its c; u + w < 1.
// Consecutive cells are mirror images, so each digit is the colour of a chessboard.
inline std::uint64_t path_digits(std::uint64_t u, std::uint64_t w) {
    constexpr std::uint32_t kMask = (1U << 28) - 1;
    constexpr int kShift = kWeightBits - 27;
    const std::uint64_t x = u ^ w;
    const std::uint64_t y = ~((u + w) ^ (u - w));
    const auto even = static_cast<std::uint32_t>((y ^ x) >> kShift) ^ (1U << 27);
    const auto odd = static_cast<std::uint32_t>((y ^ (x << 1)) >> kShift);
    return interleave({even & kMask, odd & kMask});
}

__attribute__((always_inline)) inline Cell locate(const Vec3& v) {
    const Vec3 size = {std::abs(v.x), std::abs(v.y), std::abs(v.z)};
    const std::uint64_t domain = kDomainByPattern[pattern_of(v, size)];

    // Sorted, p >= q >= r.
    const Lanes x = {size.x};
    const Lanes y = {size.y};
    const Lanes z = {size.z};
    const Lanes larger = x > y ? x : y;
    const Lanes smaller = x < y ? x : y;
    const Lanes capped = larger < z ? larger : z;
    const double p = (larger > z ? larger : z)[0];
    const double q = (smaller > capped ? smaller : capped)[0];
    const double r = (smaller < z ? smaller : z)[0];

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

Cell encode(LonLat position) {
    check_position(position);
    return locate(unit_vector(position));
}

Cell leaf_at(const Vec3& direction) { return locate(direction); }

}  // namespace sfc
