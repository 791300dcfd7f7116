// The size classes of the plane, of either format, as far as searches can treat them alike.
#pragma once

#include <array>

#include "core/key/chart/fine_boxes.h"

namespace sfc {

struct SizeClass {
    Prefix section;
    int ring_level;  // at which a prefix has the whole number of its ring
    int first_ring;
    int digits;  // of the path of a centre

    // As shares of half the ring's square: how far a box reaches from its centre, and how long its
    // longer side is at least.
    double reach;
    double least_length;

    int fine_number;  // zero in format 1

    int ring_in(Key key) const {
        return first_ring + static_cast<int>(digits_of(key, section.level(), ring_level));
    }

    bool has_ring(int ring) const {
        return ring >= first_ring &&
               ring <= std::min(ring_in(section.range().last), rings::kLastRing);
    }

    Chart chart(int ring) const {
        const Key first = section.index() << (ring_level - section.level());
        return {Prefix::at(ring_level, first + ring - first_ring), ring, digits};
    }

    // Null unless the prefix lies within one.
    static const SizeClass* of(Prefix prefix);
};

inline constexpr auto kSizeClasses = [] {
    using namespace rings;
    std::array<SizeClass, kPlane.class_count + kFineClassCount> all{};
    for (int i = 0; i < kPlane.class_count; ++i) {
        const double reach = 1.0 / (1 << 2 * i);
        const double least = i + 1 < kPlane.class_count ? 0.49 * reach : 0;
        all[i] = {kPlane.size_class(i), kShapeRingLevel, 0, center_digits(i), reach, least, 0};
    }
    for (int i = 1; i <= kFineClassCount; ++i) {
        all[kPlane.class_count + i - 1] = {kPlane.fine_class(i),
                                           kChartLevel,
                                           kFirstFineRing,
                                           box_code::cell_digits(i),
                                           FineClass(i).reach(),
                                           FineClass(i).least_length(),
                                           i};
    }
    return all;
}();

inline const SizeClass* SizeClass::of(Prefix prefix) {
    if (kPlane.is_point(prefix) || prefix.level() < kPlane.class_level) return nullptr;
    const int number = kPlane.class_of(prefix.key());
    if (number < kPlane.class_count) return &kSizeClasses[number];
    const int fine = kPlane.fine_class_of(prefix);
    return fine > 0 ? &kSizeClasses[kPlane.class_count + fine - 1] : nullptr;
}

// The points have a chart for each ring too.
inline int ring_of_point(Key key) {
    return static_cast<int>(
        digits_of(key, rings::kPointRingLevel - rings::kRingBits, rings::kPointRingLevel));
}

inline Chart chart_of_points(int ring) {
    const Key first = Key{kPlane.first_root} << rings::kPointRingLevel;
    return {Prefix::at(rings::kPointRingLevel, first + ring), ring, rings::kPathDigits};
}

}  // namespace sfc
