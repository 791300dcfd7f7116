#include "core/key/format/plane_key.h"

#include <array>

#include "core/key/format/box_code.h"

namespace sfc {

using namespace rings;

Key plane_key(Vec2 point) {
    const int ring = ring_of(point);
    if (ring > kLastRing) return kPlane.unbounded_key();
    const std::uint64_t path =
        path_in_square(fixed_point(point.x, ring), fixed_point(point.y, ring));
    return Key{kPlane.first_root} << kRootShift |
           (static_cast<Key>(ring) << kPathDigits | path) << 1 | 1;
}

Key plane_key(const Rect& bounds) {
    const int ring = std::max(ring_of(bounds.low), ring_of(bounds.high));
    if (ring > kLastRing || bounds.is_empty()) return kPlane.unbounded_key();
    using Ends = std::array<std::int64_t, 2>;
    const Ends x = {fixed_point(bounds.low.x, ring), fixed_point(bounds.high.x, ring) + 1};
    const Ends y = {fixed_point(bounds.low.y, ring), fixed_point(bounds.high.y, ring) + 1};
    const std::int64_t extent = (std::max(x[1] - x[0], y[1] - y[0]) + 1) / 2;
    int size_class = kPlane.class_count - 1;
    while (extent > std::int64_t{1} << largest_extent_bits(size_class)) --size_class;

    // How far the bounds reach past the square that the centre's digits leave open, less one step.
    const int digits = center_digits(size_class);
    const int bits = extent_bits(size_class);
    const auto steps = [&](Ends ends) {
        const std::int64_t square = kSide >> digits / 2;
        const std::int64_t start = (ends[0] + ends[1]) / 2 & -square;
        const std::int64_t past =
            std::max({start - ends[0], ends[1] - start - square, std::int64_t{1}});
        return static_cast<Key>(past - 1) >> (largest_extent_bits(size_class) - bits);
    };
    const Key path = path_in_square((x[0] + x[1]) / 2, (y[0] + y[1]) / 2) >> (kPathDigits - digits);
    const Key body =
        ((static_cast<Key>(ring) << digits | path) << bits | steps(x)) << bits | steps(y);
    return kPlane.size_class(size_class).range().first | body << 1;
}

// A box that is too large for the first class of its own ring fits that of the next.
Key fine_plane_key(const Rect& bounds) {
    const int own_ring = std::max(ring_of(bounds.low), ring_of(bounds.high));
    for (const int ring : {own_ring, own_ring + 1}) {
        const int chart = ring - kFirstFineRing;
        if (chart < 0 || chart >= kFineRingCount || bounds.is_empty()) break;
        if (const std::optional<box_code::Code> code = box_code::code_of(bounds, ring))
            return kPlane.chart(code->size_class, chart).range().first | code->bits << 1;
    }
    return plane_key(bounds);
}

}  // namespace sfc
