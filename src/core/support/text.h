// Small pieces shared by every parser and error message.
#pragma once

#include <string>
#include <string_view>

namespace sfc {

// The shortest text that reads back as `value`, with NaN and Infinity spelled as in SQL.
std::string format_number(double value);

// `text` in double quotes, cut short if it is long.
std::string quote(std::string_view text);

// `text` without leading, or leading and trailing, white space. Pasted text brings no-break
// spaces and byte-order marks along, so their UTF-8 forms count as white space.
std::string_view skip_space(std::string_view text);
std::string_view trim(std::string_view text);

// A sentence that names the first bytes in `text` that are not visible ASCII or its white space,
// or nothing if there are none. An error that only quotes such text may look wrong.
std::string hint_at_odd_bytes(std::string_view text);

// Compares ASCII letters without regard to case or locale.
bool equal_ignoring_case(std::string_view a, std::string_view b);

}  // namespace sfc
