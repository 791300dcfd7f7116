#include "core/key/chart/fine_boxes.h"

namespace sfc {
namespace {

using box_code::Form;
using rings::power_of_two;

constexpr int cell_level(int size_class) { return kChartLevel + box_code::cell_digits(size_class); }

// The path of the key's cell, for square_of(). The zeros after it lead into that cell.
constexpr Key path_in(Key key, int size_class) {
    const int digits = box_code::cell_digits(size_class);
    return digits_of(key, kChartLevel, kChartLevel + digits) << (rings::kPathDigits + 1 - digits);
}

// The form may be one that does not exist.
inline Form form_of(Key key, int size_class) {
    if (!Form{size_class, 1}.exists()) return {size_class};
    const auto head = static_cast<int>(
        digits_of(key, cell_level(size_class), cell_level(size_class) + Form::kThinHeadBits));
    return head >= 8 ? Form{size_class} : Form{size_class, (head & 3) + 1, (head & 4) != 0};
}

// A box on its form's grid, as box_code has it, but counted from the middle of the square.
struct Steps {
    std::int32_t x;
    std::int32_t y;
    std::int32_t width;  // less one
    std::int32_t height;
};

// `square` is any within the key's cell.
__attribute__((always_inline)) inline Steps steps_of(Key key, Form form, Square square) {
    const auto take = [&key](int count) {
        const Key bits = key >> 1 & ((Key{1} << count) - 1);
        key >>= count;
        return static_cast<std::int32_t>(bits);
    };
    const int rest = form.extent_bits() - form.extent_bits_in_head();
    const std::int32_t height = take(rest);
    const std::int32_t width = take(rest);
    const BitPair paired = deinterleave(take(2 * form.paired_bits()));
    const std::int32_t lead = take(form.lead_bits()) << form.paired_bits();
    const std::int32_t height_in_head = take(form.extent_bits_in_head()) << rest;
    const std::int32_t width_in_head = take(form.extent_bits_in_head()) << rest;

    const int cell_grain = box_code::cell_digits(form.size_class) / 2;
    const auto start = [cell_grain](std::int32_t fine, int grain) {
        return (fine >> (rings::kPathPairs - cell_grain)) * (1 << (grain - cell_grain));
    };
    return {start(square.x, form.x_grain()) + (form.is_upright ? lead : 0) +
                static_cast<std::int32_t>(paired.high),
            start(square.y, form.y_grain()) + (form.is_upright ? 0 : lead) +
                static_cast<std::int32_t>(paired.low),
            width_in_head + width, height_in_head + height};
}

Vec2 step_of(Form form) {
    return {power_of_two(1 - form.x_grain()), power_of_two(1 - form.y_grain())};
}

// Holds every box whose numbers are each from those of `least` to those of `most`.
__attribute__((always_inline)) inline Rect bounds_between(const Steps& least, const Steps& most,
                                                          Form form) {
    const Vec2 step = step_of(form);
    return {{(least.x - (most.width >> 1)) * step.x, (least.y - (most.height >> 1)) * step.y},
            {(most.x + ((most.width + 3) >> 1)) * step.x,
             (most.y + ((most.height + 3) >> 1)) * step.y}};
}

// Holds the boxes of a prefix, or else just their centres.
Rect decode(const FineClass& fine, int size_class, Prefix prefix, bool wants_boxes) {
    const double reach = wants_boxes ? fine.reach() : 0;
    if (prefix.level() < cell_level(size_class))
        return fine.chart(Prefix::at(kChartLevel, 0)).wedge_of(prefix).bounds.grown(reach);

    const auto [first, last] = prefix.range();
    const Square square = square_of(path_in(first, size_class));
    const Form form = form_of(first, size_class);
    if (prefix.level() < cell_level(size_class) + form.head_bits()) {
        const auto start = [&](std::int32_t position) {
            return (position >> (rings::kPathPairs - 2 * size_class)) * fine.reach();
        };
        const Vec2 low = {start(square.x), start(square.y)};
        return Rect{low, {low.x + fine.reach(), low.y + fine.reach()}}.grown(reach);
    }
    if (!form.exists()) return {};
    Steps most = steps_of(last, form, square);
    if (!wants_boxes) most.width = most.height = 0;
    return bounds_between(steps_of(first, form, square), most, form);
}

// With the class as a constant, the plain form's fields come out by fixed shifts.
template <int kClass>
void bound_keys_of(const Key* keys, std::size_t count, Rect* bounds) {
    const Squares squares(count, [keys](std::size_t i) { return path_in(keys[i], kClass); });
    const auto bounds_in = [&](std::size_t i, Form form) __attribute__((always_inline)) {
        const Steps steps = steps_of(keys[i], form, squares[i]);
        return bounds_between(steps, steps, form);
    };
    for (std::size_t i = 0; i < count; ++i) {
        if (const Form form = form_of(keys[i], kClass); form.thinness == 0) {
            bounds[i] = bounds_in(i, {kClass});
        } else {
            bounds[i] = form.exists() ? bounds_in(i, form) : Rect();
        }
    }
}

template <int... kIndexes>
constexpr auto bounders(std::integer_sequence<int, kIndexes...> /*indexes*/) {
    return std::array{bound_keys_of<kIndexes + 1>...};
}

}  // namespace

Rect FineClass::bounds_of(Prefix prefix) const { return decode(*this, number_, prefix, true); }
Rect FineClass::centers_of(Prefix prefix) const { return decode(*this, number_, prefix, false); }

void FineClass::bound_keys(const Key* keys, std::size_t count, Rect* bounds) const {
    static constexpr auto kBounders = bounders(std::make_integer_sequence<int, kFineClassCount>());
    kBounders[number_ - 1](keys, count, bounds);
}

Vec2 FineClass::slack_of(Key key) const { return step_of(form_of(key, number_)); }

int FineClass::level_of_center(Key key) const {
    const Form form = form_of(key, number_);
    if (form.paired_bits() == 0 && form.thinness == 0) return cell_level(number_);
    const int center_bits = form.exists() ? form.lead_bits() + 2 * form.paired_bits() : 0;
    return cell_level(number_) + form.head_bits() + center_bits;
}

}  // namespace sfc
