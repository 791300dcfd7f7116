// The address of a cell in a global grid, and its text: the base face, ".", the digits.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>

#include "core/support/error.h"

namespace sfc::orderings {

// Every field counts from 0, whatever the text counts from.
struct Label {
    int face;
    int level;
    std::uint64_t path;  // one digit for each level
    int half;            // which triangle of a square or diamond, in grids that say so

    auto fields() const { return std::tie(level, face, path, half); }
    friend bool operator==(const Label& a, const Label& b) { return a.fields() == b.fields(); }
    friend bool operator!=(const Label& a, const Label& b) { return !(a == b); }
    friend bool operator<(const Label& a, const Label& b) { return a.fields() < b.fields(); }
};

// How a grid writes its labels. Within a level, their text sorts bytewise in the grid's order.
struct Notation {
    std::string_view grid;
    int max_level;
    std::string_view faces;   // their names, all of one length, with spaces between
    std::string_view digits;  // two or four
    std::string_view halves;  // the digits that end a label, if there are any

    int face_count() const;
    int half_count() const { return halves.empty() ? 1 : 2; }
    int digit_bits() const { return digits.size() == 2 ? 1 : 2; }

    std::string format(const Label& label) const;

    // Takes either case and surrounding white space. Throws an Error that names the cause.
    Label parse(std::string_view text) const;
    Error invalid(std::string_view text, const std::string& detail) const;
};

}  // namespace sfc::orderings
