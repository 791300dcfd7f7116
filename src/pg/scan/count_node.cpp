#include "pg/scan/count_node.h"

#include "pg/scan/scan_node.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace sfc::pg {
namespace {

struct CountNode {
    CustomScanState base;
    bool has_counted;  // since the last rescan

    PlanState* scan() const { return nth<PlanState>(base.custom_ps, 0); }
};

CountNode& count_node(CustomScanState* state) { return *reinterpret_cast<CountNode*>(state); }

void begin(CustomScanState* state, EState* estate, int flags) {
    Plan* scan = nth<Plan>(castNode(CustomScan, state->ss.ps.plan)->custom_plans, 0);
    if (!IsA(scan, CustomScan) || castNode(CustomScan, scan)->methods != &kScanMethods)
        elog(ERROR, "%s has no %s below it", kCountName, kScanName);
    state->custom_ps = make_list(ExecInitNode(scan, estate, flags));
    if (const AclResult result = compat::check_execute(F_COUNT_); result != ACLCHECK_OK)
        aclcheck_error(result, OBJECT_AGGREGATE, "count");
}

// Without groups there is always one row.
bool store_next_count(CountNode& node, TupleTableSlot* slot) {
    const bool has_groups = slot->tts_tupleDescriptor->natts > 1;
    const bool is_first = !std::exchange(node.has_counted, true);
    const RowCounts::Count* count = next_count(node.scan());
    if (count == nullptr && (has_groups || !is_first)) return false;
    ExecClearTuple(slot);
    slot->tts_values[0] = Int64GetDatum(count != nullptr ? count->rows : 0);
    slot->tts_isnull[0] = false;
    if (has_groups) {
        slot->tts_values[1] = count->bucket.value;
        slot->tts_isnull[1] = count->bucket.isnull;
    }
    ExecStoreVirtualTuple(slot);
    return true;
}

// Server rule: ExecScan() would take a node without a table of its own for a join, and not run it
// while an updated row is tested again; see ExecScanFetch().
TupleTableSlot* exec(CustomScanState* state) {
    PlanState* node = &state->ss.ps;
    TupleTableSlot* slot = state->ss.ss_ScanTupleSlot;
    while (store_next_count(count_node(state), slot)) {
        ResetExprContext(node->ps_ExprContext);
        node->ps_ExprContext->ecxt_scantuple = slot;
        if (ExecQual(node->qual, node->ps_ExprContext))
            return node->ps_ProjInfo != nullptr ? ExecProject(node->ps_ProjInfo) : slot;
        InstrCountFiltered1(node, 1);
    }
    return nullptr;
}

// Server rule: ExecReScan() passes on changed parameters only to the outer and the inner child.
void rescan(CustomScanState* state) {
    CountNode& node = count_node(state);
    node.has_counted = false;
    if (state->ss.ps.chgParam != nullptr) UpdateChangedParamSet(node.scan(), state->ss.ps.chgParam);
    ExecReScan(node.scan());
}

void end(CustomScanState* state) { ExecEndNode(count_node(state).scan()); }

constexpr CustomExecMethods exec_methods() {
    CustomExecMethods methods = {};
    methods.CustomName = kCountName;
    methods.BeginCustomScan = begin;
    methods.ExecCustomScan = exec;
    methods.EndCustomScan = end;
    methods.ReScanCustomScan = rescan;
    return methods;
}

constexpr CustomExecMethods kExecMethods = exec_methods();

Node* create_state(CustomScan* /*plan*/) {
    CountNode* node = copy_to_heap(CountNode{});
    NodeSetTag(node, T_CustomScanState);
    node->base.methods = &kExecMethods;
    return as_node(node);
}

}  // namespace

const CustomScanMethods kCountMethods = {kCountName, create_state};

}  // namespace sfc::pg
