#include "core/key/plane/extent.h"

#include "core/key/format/plane_key.h"
#include "core/key/plane/size_class.h"

namespace sfc {
namespace {

using namespace rings;

// Where the centres of a section's shapes are, if they meet some rectangle.
struct CenterArea {
    Chart chart;  // of the outermost ring
    bool is_only_ring;
    double reach;  // from the rectangle
    double cell;   // a centre is filed at some point this near to it
};

std::optional<CenterArea> centers_meeting(const Rect& rect, Prefix section) {
    constexpr double kLargestReach = 0.125;  // of shapes that reach no further than the next ring
    constexpr double kRounding = 1.001;
    const SizeClass* size_class = SizeClass::of(section);
    if (size_class == nullptr || size_class->reach > kLargestReach || rect.is_empty())
        return std::nullopt;
    const double share = size_class->reach * kRounding;
    const int ring = ring_of(rect.outermost() / (1 - 4 * share));
    if (!size_class->has_ring(ring)) return std::nullopt;
    const double reach = share * half_side(ring);
    return CenterArea{size_class->chart(ring), ring_of(rect.point_nearest({0, 0})) == ring, reach,
                      size_class->fine_number > 0 ? reach : 0};
}

}  // namespace

Extent plane_extent(const Rect& rect) {
    const int outer_ring = std::max(ring_of(rect.low), ring_of(rect.high));
    if (outer_ring > kLastRing || rect.is_empty()) return {};
    const Chart chart = chart_of_points(outer_ring);
    const Vec2 innermost = rect.point_nearest({0, 0});
    return {ring_of(innermost) == outer_ring
                ? chart.prefix_round(rect)
                : common_ancestor(chart.top, Prefix(plane_key(innermost))),
            chart.level_of(rect)};
}

Extent plane_extent(const Rect& rect, Prefix section) {
    const std::optional<CenterArea> centers = centers_meeting(rect, section);
    if (!centers) return {};
    Extent extent = {std::nullopt, centers->chart.level_of(rect.grown(centers->reach))};
    if (centers->is_only_ring)
        extent.prefix = centers->chart.prefix_round(rect.grown(centers->reach + centers->cell));
    return extent;
}

Patch plane_patch(const Rect& rect, Prefix section) {
    const std::optional<CenterArea> centers = centers_meeting(rect, section);
    return centers && centers->is_only_ring ? centers->chart.patch_round(rect, centers->reach)
                                            : Patch();
}

}  // namespace sfc
