// SfcCount answers count(*) from the entries of an index, and forms no rows to count them.
//
//     SELECT sfc_parent(cell, 9), count(*) FROM places WHERE cell && :box GROUP BY 1;
//
//     SfcCount
//       ->  SfcScan on places, Index Cond: cell && :box, Order By: sfc_parent(cell, 9)
//
// The scan below opens the index and evaluates :box, and this node reads the entries. They come in
// the order of their keys, so each group is one stretch of them. Say that a leaf has the keys
//
//     6a1 6a4 6a9 | 6b0 6b2 6b7 6bc
//
// and that the search accepts them all as one run. The first row that passes opens the group 6a. A
// binary search finds where that ends, and if the visibility map vouches for its rows, their number
// is the difference of two positions: 3. Only the other rows are fetched from the heap.
#include "pg/nodes/count/executor.h"

#include "pg/exec/node_methods.h"
#include "pg/nodes/count/row_counts.h"
#include "pg/nodes/scan/executor.h"
#include "pg/nodes/scan/plan.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace sfc::pg {
namespace {

struct CountNode {
    CustomScanState base;
    RowCounts* counts;  // once the scan has been opened
    enum class Phase : std::uint8_t { kUnstarted, kRunning, kFinished } phase;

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

// The time and the rows are also the scan's, for EXPLAIN ANALYZE.
std::optional<RowCounts::Count> next_count(CountNode& node) {
    PlanState* scan = node.scan();
    if (scan->instrument != nullptr) InstrStartNode(scan->instrument);
    const OpenScan open = open_scan_of(scan);
    if (node.counts == nullptr)
        node.counts = make_in<RowCounts>(scan->state->es_query_cxt, open.pipeline, open.buckets);
    MemoryContext caller = MemoryContextSwitchTo(scan->ps_ExprContext->ecxt_per_tuple_memory);
    if (node.phase == CountNode::Phase::kUnstarted) {
        const std::optional<const Condition*> condition = start_search(scan);
        if (condition) node.counts->start(*condition);
        node.phase = condition ? CountNode::Phase::kRunning : CountNode::Phase::kFinished;
    }
    const std::optional<RowCounts::Count> count =
        node.phase == CountNode::Phase::kRunning ? node.counts->next() : std::nullopt;
    MemoryContextSwitchTo(caller);
    if (!count) {
        node.phase = CountNode::Phase::kFinished;
        finish_search(scan);
    }
    if (scan->instrument != nullptr)
        InstrStopNode(scan->instrument, count ? static_cast<double>(count->rows) : 0);
    return count;
}

// Without groups there is always one row.
bool store_next_count(CountNode& node, TupleTableSlot* slot) {
    const bool has_groups = slot->tts_tupleDescriptor->natts > 1;
    const bool is_first = node.phase == CountNode::Phase::kUnstarted;
    const std::optional<RowCounts::Count> count = next_count(node);
    if (!count && (has_groups || !is_first)) return false;
    ExecClearTuple(slot);
    slot->tts_values[0] = Int64GetDatum(count ? count->rows : 0);
    slot->tts_isnull[0] = false;
    if (has_groups && count) {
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
    node.phase = CountNode::Phase::kUnstarted;
    if (state->ss.ps.chgParam != nullptr) UpdateChangedParamSet(node.scan(), state->ss.ps.chgParam);
    ExecReScan(node.scan());
}

void end(CustomScanState* state) { ExecEndNode(count_node(state).scan()); }

constexpr CustomExecMethods kExecMethods =
    node_methods(kCountName, begin, exec, rescan, end, nullptr);

}  // namespace

const CustomScanMethods kCountMethods = {kCountName, create_state<CountNode, kExecMethods>};

}  // namespace sfc::pg
