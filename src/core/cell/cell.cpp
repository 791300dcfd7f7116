#include "core/cell/cell.h"

#include <algorithm>
#include <string>

#include "core/support/error.h"
#include "core/support/interrupt.h"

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

std::vector<Cell> compact(std::vector<Cell> cells) {
    std::size_t step = 0;
    std::sort(cells.begin(), cells.end(), [&step](Cell a, Cell b) {
        check_interrupt(step++);
        return a < b;
    });
    std::vector<Cell> kept;
    kept.reserve(cells.size());
    for (Cell cell : cells) {
        check_interrupt(step++);
        if (!kept.empty() && kept.back().contains(cell)) continue;
        while (!kept.empty() && cell.contains(kept.back())) kept.pop_back();
        while (!kept.empty() && cell.level() > 0 && kept.back() == cell.sibling()) {
            kept.pop_back();
            cell = cell.parent();
        }
        kept.push_back(cell);
    }
    return kept;
}

}  // namespace sfc
