// The text form of sfc_key.
#pragma once

#include <string>
#include <string_view>

#include "core/search/prefix.h"

namespace sfc {

// Sixteen hex digits. Any 64 bits will do; the parser throws on anything else.
std::string format_key(Key key);
Key parse_key(std::string_view text);

}  // namespace sfc
