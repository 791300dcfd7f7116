// The two text forms of a cell.
#pragma once

#include <string>
#include <string_view>

#include "core/cell/cell.h"

namespace sfc {

// Root, path in hex, "/", level: "6b0/5".
std::string format_cell(Cell cell);

// Takes either case and white space around its parts. Throws an Error that names the cause.
Cell parse_cell(std::string_view text);

// Bartholdi and Goldsman's label: root, ".", binary path: "6.10110".
std::string format_label(Cell cell);

}  // namespace sfc
