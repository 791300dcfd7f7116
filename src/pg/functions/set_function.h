// Set-returning functions that stream their rows one call at a time.
#pragma once

#include <optional>
#include <type_traits>

#include "pg/values/datum.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
}

namespace sfc::pg {

// The whole body of a set-returning function. On the first call, start() returns a pointer to
// the state, which it makes in the current memory context (with make_in() if it has a
// destructor). Then each next(state) returns a row's Datum, or std::nullopt at the end.
// Both run outside guarded().
template <typename Start, typename Next>
Datum stream_rows(FunctionCallInfo fcinfo, Start start, Next next) {
    if (SRF_IS_FIRSTCALL()) {
        FuncCallContext* call = SRF_FIRSTCALL_INIT();
        MemoryContext caller = MemoryContextSwitchTo(call->multi_call_memory_ctx);
        TupleDesc columns = nullptr;
        if (get_call_result_type(fcinfo, nullptr, &columns) == TYPEFUNC_COMPOSITE) {
            call->tuple_desc = BlessTupleDesc(columns);
        }
        call->user_fctx = start();
        MemoryContextSwitchTo(caller);
    }
    CHECK_FOR_INTERRUPTS();
    FuncCallContext* call = SRF_PERCALL_SETUP();
    const std::optional<Datum> row = next(*static_cast<decltype(start())>(call->user_fctx));
    if (row) SRF_RETURN_NEXT(call, *row);
    SRF_RETURN_DONE(call);
}

// The same for a short list: list() returns a Span, and to_row(item) a Datum.
template <typename List, typename ToRow>
Datum list_rows(FunctionCallInfo fcinfo, List list, ToRow to_row) {
    using Rest = decltype(list());
    return stream_rows(
        fcinfo, [&] { return make_in<Rest>(CurrentMemoryContext, list()); },
        [&](Rest& rest) -> std::optional<Datum> {
            if (rest.size == 0) return std::nullopt;
            --rest.size;
            return to_row(*rest.items++);
        });
}

// The same for a Span of cells.
template <typename List>
Datum cell_rows(FunctionCallInfo fcinfo, List list) {
    return list_rows(fcinfo, list, [](Cell cell) { return to_datum(cell); });
}

// A row of two columns, for a function that is inside stream_rows() or list_rows().
inline Datum pair_row(FunctionCallInfo fcinfo, Datum first, Datum second) {
    Datum values[] = {first, second};
    bool nulls[] = {false, false};
    const FuncCallContext* call = SRF_PERCALL_SETUP();
    return HeapTupleGetDatum(heap_form_tuple(call->tuple_desc, values, nulls));
}

}  // namespace sfc::pg
