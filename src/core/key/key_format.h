// The stored format of sfc_key, which docs/key-format.md defines. It never changes.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/cell/cell.h"
#include "core/plane/rect.h"

namespace sfc {

// The keys of a space are its points, then a section for each size class of its other shapes, from
// large to small, and then two single keys.
struct Space {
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
inline constexpr Space kGlobe = {0, kRootCount, Key{12} << kRootShift, 2, 12, 15};
inline constexpr Space kPlane = {16, 8, Key{24} << kRootShift, 1, 10, 13};

constexpr const Space& space_of(Key key) { return key >> 63 == 0 ? kGlobe : kPlane; }

// Every section that the space has.
KeyLayout layout_of(const Space& space);

// Sixteen hex digits. Any 64 bits will do; the parser throws on anything else.
std::string format_key(Key key);
Key parse_key(std::string_view text);

// The coarsest cell round the point, or round the centre of the shape, whose sides are at most
// `size` long. It never decreases with the key. Throws unless `size` is finite and not negative.
Key bucket_of(Key key, double size);

// The middle of the cell that a key or a bucket names, as longitude and latitude on the globe. None
// if it names no place.
std::optional<Vec2> center_of_key(Key key);

}  // namespace sfc
