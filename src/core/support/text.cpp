#include "core/support/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>

#include "core/support/interrupt.h"

namespace sfc {
namespace {

constexpr std::array<std::string_view, 10> kSpaces = {
    " ",
    "\t",
    "\n",
    "\r",
    "\v",
    "\f",
    "\xC2\xA0",      // no-break space
    "\xE2\x80\xAF",  // narrow no-break space
    "\xE2\x80\x8B",  // zero-width space
    "\xEF\xBB\xBF",  // byte-order mark
};

constexpr std::size_t kLongestQuote = 80;

enum class End { kFront, kBack };

// The length in bytes of the one white-space character at that end, or 0.
std::size_t space_at(std::string_view text, End end) {
    if (text.empty()) return 0;
    const char outermost = end == End::kFront ? text.front() : text.back();
    if (outermost > ' ' && outermost <= '~') return 0;
    for (const std::string_view space : kSpaces) {
        if (space.size() > text.size()) continue;
        const std::size_t start = end == End::kFront ? 0 : text.size() - space.size();
        if (text.substr(start, space.size()) == space) return space.size();
    }
    return 0;
}

char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

std::string format_number(double value) {
    if (std::isnan(value)) return "NaN";
    if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
    const bool plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e15);
    const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
    std::array<char, 32> buffer{};
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format).ptr};
}

std::string quote(std::string_view text) {
    if (text.size() <= kLongestQuote) return '"' + std::string(text) + '"';
    // Cutting after an ASCII character keeps the text valid in every server encoding.
    std::size_t length = kLongestQuote;
    while (length > 0 && static_cast<unsigned char>(text[length - 1]) >= 0x80) --length;
    return '"' + std::string(text.substr(0, length)) + "...\"";
}

std::string_view skip_space(std::string_view text) {
    for (std::size_t step = 0; const std::size_t length = space_at(text, End::kFront); ++step) {
        check_interrupt(step);
        text.remove_prefix(length);
    }
    return text;
}

std::string_view trim(std::string_view text) {
    for (std::size_t step = 0; const std::size_t length = space_at(text, End::kBack); ++step) {
        check_interrupt(step);
        text.remove_suffix(length);
    }
    return skip_space(text);
}

std::string hint_at_odd_bytes(std::string_view text) {
    const auto is_odd = [](char c) { return (c < ' ' || c > '~') && (c < '\t' || c > '\r'); };
    text = text.substr(0, kLongestQuote);
    auto next = std::find_if(text.begin(), text.end(), is_odd);
    if (next == text.end()) return {};
    std::string hint = "The text has a character that may be invisible or look like another:";
    for (int count = 0; count < 4 && next != text.end() && is_odd(*next); ++count, ++next) {
        std::array<char, 8> byte{};
        std::snprintf(byte.data(), byte.size(), " 0x%02x", static_cast<unsigned char>(*next));
        hint += byte.data();
    }
    return hint + '.';
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return to_lower(x) == to_lower(y); });
}

}  // namespace sfc
