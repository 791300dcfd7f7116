#include "core/cell/cell.h"

#include <string>

#include "core/support/error.h"

namespace sfc {

void check_level(int level) {
    if (level >= 0 && level <= kLeafLevel) return;
    throw Error(Fault::kOutOfRange, "level " + std::to_string(level) + " is out of range",
                "Level must be between 0 and 58.");
}

Cell Cell::from_key(std::int64_t key) {
    if (is_key(static_cast<Key>(key))) return Cell(static_cast<Key>(key));
    throw Error(Fault::kOutOfRange, std::to_string(key) + " is not the key of a cell",
                "A key has a zero bit, a root from 0 to 11 in four bits, a path and a one bit.");
}

}  // namespace sfc
