#include "core/cell/cell_text.h"

#include <charconv>

#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdef";

int path_digit_count(int level) { return (level + 3) / 4; }
int padding_bit_count(int level) { return 4 * path_digit_count(level) - level; }

// Whether all of `text` is an unsigned number that fits.
template <typename Number>
bool read_number(std::string_view text, int base, Number& number) {
    const char* end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, number, base);
    return result.ec == std::errc() && result.ptr == end;
}

// An operator takes a literal without a type to be of the type on its other side.
std::string hint_at_other_type(std::string_view text) {
    const std::size_t bracket = text.find_first_of("({");
    if (bracket == std::string_view::npos) return hint_at_odd_bytes(text);
    if (text[bracket] == '(' && bracket == 0)
        return "For a position, write point(lon, lat) or sfc_encode(lon, lat).";
    return "For a region, give its type, as in 'POLYGON(...)'::sfc_region.";
}

}  // namespace

std::string format_cell(Cell cell) {
    const int level = cell.level();
    const std::uint64_t digits = cell.index() << padding_bit_count(level);
    std::string text;
    for (int i = path_digit_count(level); i >= 0; --i) text += kHexDigits[(digits >> (4 * i)) & 15];
    return text + '/' + std::to_string(level);
}

Cell parse_cell(std::string_view text) {
    const std::string_view trimmed = trim(text);
    const auto invalid = [text, trimmed](const std::string& detail) {
        return Error(Fault::kBadText, "invalid input syntax for type sfc_cell: " + quote(text),
                     detail, hint_at_other_type(trimmed));
    };
    const std::size_t slash = trimmed.find('/');
    if (slash == std::string_view::npos) {
        throw invalid(R"(A cell is hex digits, "/" and a level, as in "6b0/5".)");
    }
    unsigned given_level = 0;
    if (!read_number(skip_space(trimmed.substr(slash + 1)), 10, given_level) ||
        given_level > kLeafLevel) {
        throw invalid("The level must be a number between 0 and 58.");
    }
    const int level = static_cast<int>(given_level);
    const std::size_t length = 1 + path_digit_count(level);
    std::uint64_t digits = 0;
    const std::string_view hex = trim(trimmed.substr(0, slash));
    if (hex.size() != length || !read_number(hex, 16, digits)) {
        throw invalid("A cell of level " + std::to_string(level) + " has " +
                      std::to_string(length) + (length == 1 ? " hex digit." : " hex digits."));
    }
    const std::uint64_t index = digits >> padding_bit_count(level);
    if (index >> level >= kRootCount) throw invalid("The first digit, the root, must be 0 to b.");
    if (index << padding_bit_count(level) != digits) {
        throw invalid("The bits after the last digit of the path must be zero.");
    }
    return Cell::at(level, index);
}

std::string format_label(Cell cell) {
    std::string label = {kHexDigits[cell.root()], '.'};
    for (int i = cell.level() - 1; i >= 0; --i) label += ((cell.index() >> i) & 1) != 0 ? '1' : '0';
    return label;
}

}  // namespace sfc
