#include "core/key/key_text.h"

#include <charconv>

#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {

constexpr std::size_t kKeyDigits = 16;

std::string format_key(Key key) {
    std::string text(kKeyDigits, '0');
    for (std::size_t i = kKeyDigits; i-- > 0; key >>= 4) text[i] = "0123456789abcdef"[key & 15];
    return text;
}

Key parse_key(std::string_view text) {
    const std::string_view digits = trim(text);
    const char* end = digits.data() + digits.size();
    Key key = 0;
    if (digits.size() == kKeyDigits && std::from_chars(digits.data(), end, key, 16).ptr == end)
        return key;
    throw Error(
        Fault::kBadText, "invalid input syntax for type sfc_key: " + quote(text),
        "A key is sixteen hex digits.",
        digits.find('(') != std::string_view::npos
            ? "For the key of a shape, give its type, as in sfc_key('POINT(1 2)'::geometry)."
            : hint_at_odd_bytes(digits));
}

}  // namespace sfc
