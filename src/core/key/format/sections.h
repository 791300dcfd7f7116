// How sfc_key parts its keys into sections; see docs/key-format.md.
#pragma once

#include "core/cell/cell.h"

namespace sfc {

// The keys of the globe, or of the plane, are its points, then a section for each size class of its
// other shapes, from large to small, and then two single keys.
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
