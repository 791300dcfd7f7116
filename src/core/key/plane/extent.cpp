#include "core/key/plane/extent.h"

#include "core/key/plane/probes.h"
#include "core/key/plane/zone.h"

namespace sfc {
namespace {

using namespace rings;

// The level of the prefixes that are about as large as `rect`, in a ring that holds it.
int level_of_rect(const Rect& rect, int ring, int ring_level) {
    const int halvings = ring - ring_of(std::max(rect.width(), rect.height())) + 1;
    return std::min(ring_level + 2 * halvings, kLeafLevel);
}

// A triangle is convex, so it holds the rectangle if it holds the corners.
template <typename KeyAt>
std::optional<Prefix> prefix_round(const Rect& rect, KeyAt key_at) {
    std::optional<Prefix> prefix = Prefix(key_at(rect.low));
    for (const Vec2 p : {rect.high, {rect.low.x, rect.high.y}, {rect.high.x, rect.low.y}}) {
        if (prefix) prefix = common_ancestor(*prefix, Prefix(key_at(p)));
    }
    return prefix;
}

// Where the centres of a section's shapes are, if they meet some rectangle.
struct CenterArea {
    int size_class;
    int ring;  // the outermost
    bool is_only_ring;
    Rect bounds;
};

std::optional<CenterArea> centers_meeting(const Rect& rect, Prefix section) {
    constexpr int kFirstSmallClass = 2;  // whose shapes reach no further than the next ring
    constexpr double kRounding = 1.001;
    const int size_class = size_class_of(section).value_or(0);
    if (size_class < kFirstSmallClass || rect.is_empty()) return std::nullopt;
    const double share = power_of_two(-2 * size_class) * kRounding;
    const int ring = ring_of(rect.outermost() / (1 - 4 * share));
    if (ring > kLastRing) return std::nullopt;
    return CenterArea{size_class, ring, ring_of(nearest_in(rect, {0, 0})) == ring,
                      rect.grown(share * half_side(ring))};
}

}  // namespace

Extent plane_extent(const Rect& rect) {
    const int outer_ring = std::max(ring_of(rect.low), ring_of(rect.high));
    if (outer_ring > kLastRing || rect.is_empty()) return {};
    std::optional<Prefix> prefix = prefix_round(rect, [](Vec2 p) { return plane_key(p); });
    if (prefix) prefix = common_ancestor(*prefix, Prefix(plane_key(nearest_in(rect, {0, 0}))));
    return {prefix, level_of_rect(rect, outer_ring, kPointRingLevel)};
}

Extent plane_extent(const Rect& rect, Prefix section) {
    const std::optional<CenterArea> centers = centers_meeting(rect, section);
    if (!centers) return {};
    const auto key_at = [&](Vec2 p) {
        return key_with_center(centers->size_class, centers->ring, p);
    };
    return {centers->is_only_ring ? prefix_round(centers->bounds, key_at) : std::nullopt,
            level_of_rect(centers->bounds, centers->ring, kShapeRingLevel)};
}

// The centres lie in at most two by two squares of their own size, and each is two triangles.
Patch plane_patch(const Rect& rect, Prefix section) {
    Patch patch;
    const std::optional<CenterArea> centers = centers_meeting(rect, section);
    if (!centers || !centers->is_only_ring) return patch;
    const auto [size_class, ring, is_only_ring, bounds] = *centers;
    const std::int64_t west = fixed_point_within(bounds.low.x, ring);
    const std::int64_t east = fixed_point_within(bounds.high.x, ring);
    const std::int64_t south = fixed_point_within(bounds.low.y, ring);
    const std::int64_t north = fixed_point_within(bounds.high.y, ring);
    const int side_bits = 64 - __builtin_clzll(std::max(east - west, north - south) | 1);
    const int pairs = std::min(kWeightBits - side_bits, center_digits(size_class) / 2);
    const std::int64_t side = kSide >> pairs;
    for (std::int64_t x = west & -side; x <= east; x += side) {
        for (std::int64_t y = south & -side; y <= north; y += side) {
            // Whichever way the diagonal runs, it parts these two.
            for (const std::int64_t across : {side / 4, side - side / 4}) {
                const Prefix leaf(key_with_center(size_class, ring, x + across, y + side / 2));
                patch.prefixes[patch.count++] = leaf.ancestor(kShapeRingLevel + 1 + 2 * pairs);
            }
        }
    }
    std::sort(patch.prefixes.begin(), patch.prefixes.begin() + patch.count);
    return patch;
}

}  // namespace sfc
