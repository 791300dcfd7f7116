// What every executor node of ours tells the server about itself.
#pragma once

#include "pg/server/list.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace sfc::pg {

// The callbacks that every node has. `explain` may be null.
constexpr CustomExecMethods node_methods(const char* name,
                                         decltype(CustomExecMethods::BeginCustomScan) begin,
                                         decltype(CustomExecMethods::ExecCustomScan) exec,
                                         decltype(CustomExecMethods::ReScanCustomScan) rescan,
                                         decltype(CustomExecMethods::EndCustomScan) end,
                                         decltype(CustomExecMethods::ExplainCustomScan) explain) {
    CustomExecMethods methods = {};
    methods.CustomName = name;
    methods.BeginCustomScan = begin;
    methods.ExecCustomScan = exec;
    methods.ReScanCustomScan = rescan;
    methods.EndCustomScan = end;
    methods.ExplainCustomScan = explain;
    return methods;
}

// A CreateCustomScanState callback. `State` starts with a CustomScanState named `base`.
template <typename State, const CustomExecMethods& kMethods>
Node* create_state(CustomScan* /*plan*/) {
    State* state = palloc_copy(State{});
    NodeSetTag(state, T_CustomScanState);
    state->base.methods = &kMethods;
    return as_node(state);
}

}  // namespace sfc::pg
