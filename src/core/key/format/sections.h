// How sfc_key parts its keys into sections; see docs/key-format.md.
#pragma once

#include "core/cell/cell.h"

namespace sfc {

// Format 1 is that of sfc_key() with one argument.
enum class KeyVersion : std::uint8_t { kFirst = 1, kFine = 2 };

// Format 2 has *fine* classes, numbered from 1, in the room of three more classes of format 1.
// After its class, such a key names a *chart*: a ring of the plane, or a face of the globe.
inline constexpr int kFineClassCount = 12;
inline constexpr int kChartLevel = 8;

// The keys of the globe, or of the plane, are its points, then a section for each size class of its
// other shapes, from large to small, then the same for the fine classes, and then two single keys.
struct Sections {
    int first_root;
    int root_count;
    Key first_shape;  // the bits that every key after the points starts with
    int class_level;  // of the prefixes that are the size classes
    int class_count;
    int last_class;  // holds the two single keys

    constexpr Prefix size_class(int number) const {
        return Prefix::at(class_level, (first_shape >> (kRootShift - class_level)) + number);
    }

    constexpr int fine_level() const { return class_level + 2; }
    constexpr Prefix fine_class(int number) const {
        return Prefix::at(fine_level(), (size_class(class_count).index() << 2) + number - 1);
    }

    // Zero unless the prefix lies within one fine class.
    constexpr int fine_class_of(Prefix prefix) const {
        const Key number =
            ((prefix.key() - fine_class(1).range().first) >> (kRootShift - fine_level())) + 1;
        return prefix.level() >= fine_level() && number <= kFineClassCount
                   ? static_cast<int>(number)
                   : 0;
    }

    constexpr Prefix chart(int fine_number, int number) const {
        const Key first = fine_class(fine_number).index() << (kChartLevel - fine_level());
        return Prefix::at(kChartLevel, first + number);
    }

    // Of the values that nothing can bound, which every search visits.
    constexpr Key unbounded_key() const { return size_class(last_class).range().first; }
    constexpr Key empty_key() const { return size_class(last_class).range().last; }

    constexpr bool is_point(Prefix prefix) const { return prefix.key() < first_shape; }

    // For a key that is not a point's.
    constexpr int class_of(Key key) const {
        return static_cast<int>((key - first_shape) >> (kRootShift - class_level));
    }
};

// A point on the globe has the key of its leaf cell.
inline constexpr Sections kGlobe = {0, kRootCount, Key{12} << kRootShift, 2, 12, 15};
inline constexpr Sections kPlane = {16, 8, Key{24} << kRootShift, 1, 10, 13};

constexpr const Sections& sections_of(Key key) { return key >> 63 == 0 ? kGlobe : kPlane; }

}  // namespace sfc
