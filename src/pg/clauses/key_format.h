// What an index or a partition key holds, as far as a search must know.
#pragma once

#include "core/cell/cell.h"

namespace sfc::pg {

struct KeyFormat {
    KeyLevel level;

    KeyLayout layout() const { return cell_layout(level); }

    // As one number, which a plan can carry.
    int pack() const { return level.value_or(-1); }
    static KeyFormat unpack(int number) { return {number < 0 ? std::nullopt : KeyLevel(number)}; }
};

}  // namespace sfc::pg
