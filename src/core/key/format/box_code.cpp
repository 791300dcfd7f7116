#include "core/key/format/box_code.h"

namespace sfc::box_code {
namespace {

using rings::kSide;

// In fixed point, rounded outwards.
struct Ends {
    std::int64_t low;
    std::int64_t high;
};

Ends ends_of(double low, double high, int ring) {
    return {std::min(rings::fixed_point(low, ring), kSide - 1),
            kSide - rings::fixed_point(-high, ring)};
}

// The steps of a grid that an interval takes up: the middle one, or the lower of two, and how many
// there are besides.
struct Steps {
    std::uint64_t middle;
    std::uint64_t others;
};

Steps steps_of(Ends ends, int grain) {
    const int shift = kWeightBits - grain;
    const std::uint64_t first = ends.low >> shift;
    const std::uint64_t last = std::max(ends.high - 1, ends.low) >> shift;
    return {(first + last) / 2, last - first};
}

bool fits(Ends ends, int grain, Form form) {
    return steps_of(ends, grain).others >> form.extent_bits() == 0;
}

bool fits(Ends x, Ends y, Form form) {
    return fits(x, form.x_grain(), form) && fits(y, form.y_grain(), form);
}

// A thin form has few steps along the box, which may then be too long for its class. It fits the
// next larger one with room to spare.
Form thinnest_form(int size_class, Ends x, Ends y) {
    const bool is_upright = y.high - y.low > x.high - x.low;
    for (int thinness = Form::kMostThinness; thinness > 0; --thinness) {
        const Form form = {size_class, thinness, is_upright};
        if (!form.exists() || !fits(is_upright ? x : y, form.short_grain(), form)) continue;
        if (fits(x, y, form)) return form;
        if (size_class > 1) return {size_class - 1, thinness, is_upright};
    }
    return {size_class};
}

// The curve passes through each cell twice, once in either half. The path of just one half ends in
// a zero, and without that digit it names the cell.
std::uint64_t path_of_cell(int size_class, std::int64_t column, std::int64_t row) {
    const int digits = cell_digits(size_class);
    const std::int64_t side = kSide >> digits / 2;
    const auto half_at = [&](std::int64_t across) {
        return rings::path_in_square(column * side + across, row * side + side / 2) >>
               (rings::kPathDigits - digits - 1);
    };
    const std::uint64_t left = half_at(side / 4);
    return (left % 2 == 0 ? left : half_at(side - side / 4)) >> 1;
}

std::uint64_t pack(Form form, Steps x, Steps y) {
    const int cell_grain = cell_digits(form.size_class) / 2;
    std::uint64_t bits = path_of_cell(
        form.size_class, static_cast<std::int64_t>(x.middle >> (form.x_grain() - cell_grain)),
        static_cast<std::int64_t>(y.middle >> (form.y_grain() - cell_grain)));
    const auto append = [&bits](std::uint64_t value, int count) {
        bits = bits << count | (value & ((std::uint64_t{1} << count) - 1));
    };
    const int rest = form.extent_bits() - form.extent_bits_in_head();
    if (form.thinness > 0)
        append(int{form.is_upright} << 2 | (form.thinness - 1), Form::kThinHeadBits);
    append(x.others >> rest, form.extent_bits_in_head());
    append(y.others >> rest, form.extent_bits_in_head());
    append((form.is_upright ? x : y).middle >> form.paired_bits(), form.lead_bits());
    append(interleave({static_cast<std::uint32_t>(x.middle), static_cast<std::uint32_t>(y.middle)}),
           2 * form.paired_bits());
    append(x.others, rest);
    append(y.others, rest);
    return bits;
}

}  // namespace

std::optional<Code> code_of(const Rect& bounds, int ring) {
    const Ends x = ends_of(bounds.low.x, bounds.high.x, ring);
    const Ends y = ends_of(bounds.low.y, bounds.high.y, ring);
    int size_class = kFineClassCount;
    while (size_class > 0 && !fits(x, y, {size_class})) --size_class;
    if (size_class == 0) return std::nullopt;
    const Form form = thinnest_form(size_class, x, y);
    return Code{form.size_class,
                pack(form, steps_of(x, form.x_grain()), steps_of(y, form.y_grain()))};
}

}  // namespace sfc::box_code
