// Format 2 gives a shape's box, within some square, in 50 bits. See docs/key-format.md.
//
//     path of the centre's cell | head | rest of the centre | rest of the width and height
#pragma once

#include <optional>

#include "core/key/format/rings.h"
#include "core/plane/rect.h"

namespace sfc::box_code {

inline constexpr int kBits = kLeafLevel - kChartLevel;

// No side of a box in class k, from 1 to kFineClassCount, is over 2^-side_bits(k) of the square's.
constexpr int side_bits(int size_class) { return 2 * size_class - 1; }

// A class divides the square into *cells* of half that size, whose path has this many digits.
constexpr int cell_digits(int size_class) { return 4 * size_class; }

// How a box is laid on a grid. The plain form has one grain for both axes. A thin one, of
// `thinness` 1 to 4, takes bits from the long axis and gives them to the short one.
struct Form {
    int size_class;
    int thinness = 0;
    bool is_upright = false;

    static constexpr int kMostThinness = 4;
    static constexpr int kPlainHeadBits = 4;
    static constexpr int kThinHeadBits = 7;  // four zeros, is_upright, and the thinness less one

    constexpr int extent_bits() const {
        return 13 - size_class - (thinness > 0 ? 2 + thinness : 0);
    }

    // The plain form's head is the first bits of its width and then of its height. They are all
    // zero only in the last class, which has no thin form.
    constexpr int extent_bits_in_head() const {
        return thinness > 0 ? 0 : std::min(extent_bits(), kPlainHeadBits / 2);
    }
    constexpr int head_bits() const {
        return thinness > 0 ? kThinHeadBits : 2 * extent_bits_in_head();
    }

    // Of the centre within its cell. First come the bits that only the short axis has, and then
    // those of both, interleaved.
    constexpr int lead_bits() const { return thinness > 0 ? 1 + 4 * thinness : 0; }
    constexpr int paired_bits() const { return extent_bits() - 1; }

    // The grid has 2^grain steps along the square's side.
    constexpr int long_grain() const { return side_bits(size_class) + extent_bits(); }
    constexpr int short_grain() const { return long_grain() + lead_bits(); }
    constexpr int x_grain() const { return is_upright ? short_grain() : long_grain(); }
    constexpr int y_grain() const { return is_upright ? long_grain() : short_grain(); }

    // A grain finer than a float's would be wasted.
    constexpr bool exists() const {
        return thinness == 0 || (extent_bits() >= 2 && short_grain() <= 25);
    }
};

struct Code {
    int size_class;
    std::uint64_t bits;
};

// `bounds` lies within the ring's square. None if it is too large for the first class.
std::optional<Code> code_of(const Rect& bounds, int ring);

}  // namespace sfc::box_code
