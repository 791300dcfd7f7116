// SQL functions that move about the cell tree and along the curve.
#include <vector>

#include "core/cell/cell_text.h"
#include "core/support/error.h"
#include "pg/functions/set_function.h"
#include "pg/values/datum.h"

extern "C" {
#include "utils/builtins.h"
}

namespace sfc::pg {
namespace {

enum class Direction { kUp, kDown };

// The second argument if there is one, and otherwise the next level that way.
int relative_level(FunctionCallInfo fcinfo, Direction direction) {
    const Cell cell = cell_arg(fcinfo, 0);
    const bool is_up = direction == Direction::kUp;
    const int level = PG_NARGS() > 1 ? PG_GETARG_INT32(1) : cell.level() + (is_up ? -1 : 1);
    guarded([&] {
        if (PG_NARGS() > 1) {
            check_level(level);
        } else if (level < 0 || level > kLeafLevel) {
            throw Error(Fault::kInvalidValue, "cell " + format_cell(cell) +
                                                  (is_up ? " is a root and has no parent"
                                                         : " is a leaf and has no children"));
        }
        if (is_up ? level > cell.level() : level < cell.level()) {
            throw Error(Fault::kInvalidValue, "cell " + format_cell(cell) + " has no " +
                                                  (is_up ? "ancestor" : "descendants") +
                                                  " at level " + std::to_string(level));
        }
    });
    return level;
}

// Streams the cells of one level in a range of keys. span() returns the range and the level.
template <typename SpanAndLevel>
Datum consecutive_cells(FunctionCallInfo fcinfo, SpanAndLevel span) {
    struct Walk {
        int level;
        std::uint64_t next;
        std::uint64_t last;
    };
    return stream_rows(
        fcinfo,
        [&] {
            const auto [range, level] = span();
            return make_in<Walk>(CurrentMemoryContext,
                                 Walk{level, Cell(range.first).ancestor(level).index(),
                                      Cell(range.last).ancestor(level).index()});
        },
        [](Walk& walk) -> std::optional<Datum> {
            if (walk.next > walk.last) return std::nullopt;
            return to_datum(Cell::at(walk.level, walk.next++));
        });
}

}  // namespace

SFC_FUNCTION(sfc_level) { PG_RETURN_INT32(cell_arg(fcinfo, 0).level()); }

SFC_FUNCTION(sfc_label) {
    PG_RETURN_TEXT_P(cstring_to_text(
        guarded([&] { return to_server_string(format_label(cell_arg(fcinfo, 0))); })));
}

SFC_FUNCTION(sfc_parent) {
    return to_datum(cell_arg(fcinfo, 0).ancestor(relative_level(fcinfo, Direction::kUp)));
}

SFC_FUNCTION(sfc_children) {
    return consecutive_cells(fcinfo, [&] {
        return std::pair(cell_arg(fcinfo, 0).range(), relative_level(fcinfo, Direction::kDown));
    });
}

SFC_FUNCTION(sfc_roots) {
    return consecutive_cells(fcinfo, [] { return std::pair(kCellKeys, 0); });
}

SFC_FUNCTION(sfc_next) { return to_datum(cell_arg(fcinfo, 0).next()); }

SFC_FUNCTION(sfc_prev) { return to_datum(cell_arg(fcinfo, 0).previous()); }

SFC_FUNCTION(sfc_range_min) { return to_datum(Cell(cell_arg(fcinfo, 0).range().first)); }

SFC_FUNCTION(sfc_range_max) { return to_datum(Cell(cell_arg(fcinfo, 0).range().last)); }

SFC_FUNCTION(sfc_common_ancestor) {
    const std::optional<Cell> ancestor = common_ancestor(cell_arg(fcinfo, 0), cell_arg(fcinfo, 1));
    if (!ancestor) PG_RETURN_NULL();
    return to_datum(*ancestor);
}

SFC_FUNCTION(sfc_compact) {
    const auto list = [&] {
        // NULL elements take no space, so the data is just the other keys.
        ArrayType* array = PG_GETARG_ARRAYTYPE_P(0);
        const auto* keys = reinterpret_cast<const Key*>(ARR_DATA_PTR(array));
        const std::size_t count = (ARR_SIZE(array) - ARR_DATA_OFFSET(array)) / sizeof(Key);
        return guarded([&] { return to_server(compact(std::vector<Cell>(keys, keys + count))); });
    };
    return cell_rows(fcinfo, list);
}

SFC_FUNCTION(sfc_cell_within) { PG_RETURN_BOOL(cell_arg(fcinfo, 1).contains(cell_arg(fcinfo, 0))); }

SFC_FUNCTION(sfc_cell_contains) {
    PG_RETURN_BOOL(cell_arg(fcinfo, 0).contains(cell_arg(fcinfo, 1)));
}

SFC_FUNCTION(sfc_cell_overlaps) {
    PG_RETURN_BOOL(cell_arg(fcinfo, 0).overlaps(cell_arg(fcinfo, 1)));
}

}  // namespace sfc::pg
