// The type sfc_cell: input and output, the type modifier, casts, and the operator class functions
// that the server's own bigint functions cannot supply.
#include "core/cell/cell_text.h"
#include "core/support/error.h"
#include "pg/values/datum.h"

extern "C" {
#include "access/reloptions.h"
#include "libpq/pqformat.h"
}

namespace sfc::pg {
namespace {

// The type modifier is the level, or negative for none. Scans rely on every way into a column
// passing through here.
Cell apply_type_modifier(Cell cell, int level) {
    if (level < 0) return cell;
    if (cell.level() >= level) return cell.ancestor(level);
    throw Error(Fault::kInvalidValue,
                "cell " + format_cell(cell) + " is too coarse for type sfc_cell(" +
                    std::to_string(level) + ")",
                "", "A column of plain sfc_cell holds cells of any level.");
}

}  // namespace

SFC_FUNCTION(sfc_cell_in) {
    const char* text = PG_GETARG_CSTRING(0);
    return to_datum(
        guarded([&] { return apply_type_modifier(parse_cell(text), PG_GETARG_INT32(2)); }));
}

SFC_FUNCTION(sfc_cell_out) {
    PG_RETURN_CSTRING(guarded([&] { return to_server_string(format_cell(cell_arg(fcinfo, 0))); }));
}

SFC_FUNCTION(sfc_cell_recv) {
    auto* message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
    if (const int size = message->len - message->cursor; size < static_cast<int>(sizeof(Key))) {
        ereport(ERROR, (errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                        errmsg("binary form of sfc_cell has %d bytes instead of 8", size)));
    }
    const int64 key = pq_getmsgint64(message);
    return to_datum(
        guarded([&] { return apply_type_modifier(Cell::from_key(key), PG_GETARG_INT32(2)); }));
}

SFC_FUNCTION(sfc_cell_typmod_in) {
    int count = 0;
    const int32* modifiers = ArrayGetIntegerTypmods(PG_GETARG_ARRAYTYPE_P(0), &count);
    if (count != 1) {
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("type sfc_cell takes one modifier, its level, not %d", count)));
    }
    guarded([&] { check_level(modifiers[0]); });
    PG_RETURN_INT32(modifiers[0]);
}

SFC_FUNCTION(sfc_cell_typmod_out) { PG_RETURN_CSTRING(psprintf("(%d)", PG_GETARG_INT32(0))); }

SFC_FUNCTION(sfc_cell_to_level) {
    return to_datum(
        guarded([&] { return apply_type_modifier(cell_arg(fcinfo, 0), PG_GETARG_INT32(1)); }));
}

SFC_FUNCTION(sfc_cell_from_bigint) {
    return to_datum(guarded([&] { return Cell::from_key(PG_GETARG_INT64(0)); }));
}

// Not the server's btint8cmp, because the planner knows our indexes and partition keys by this
// function, and because looking it up for a partitioned table loads the library.
SFC_FUNCTION(sfc_cell_cmp) {
    const Cell a = cell_arg(fcinfo, 0);
    const Cell b = cell_arg(fcinfo, 1);
    PG_RETURN_INT32(static_cast<int>(b < a) - static_cast<int>(a < b));
}

// The operator class has no options. The server calls this when it first opens an index of ours,
// which loads the library before paths are made, even if the query names nothing of ours.
SFC_FUNCTION(sfc_cell_btree_options) {
    init_local_reloptions(reinterpret_cast<local_relopts*>(PG_GETARG_POINTER(0)), sizeof(int32));
    PG_RETURN_VOID();
}

}  // namespace sfc::pg
