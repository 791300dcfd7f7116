// SfcBitmap finds a table's rows through several indexes at once, of which at least one has keys.
//
//     SELECT * FROM plots WHERE geom && :box OR id = 7;
//
//     SfcBitmap on plots, Filter: geom && :box OR id = 7, Combines: 1 OR 2
//       ->  SfcScan on plots, Index Cond: geom && :box
//       ->  Bitmap Index Scan on plots_pkey, Index Cond: id = 7
//
// The first child finds, say, the rows at (3,1), (3,2) and (9,5), whether its keys are sure of them
// or not. The second adds (40,7) to the same bitmap. This node then reads pages 3, 9 and 40, and
// puts each of the four rows to the user's own clauses. So a child only has to miss no row.
#include "pg/nodes/bitmap/executor.h"

#include "pg/exec/node_methods.h"
#include "pg/exec/row_filter.h"
#include "pg/exec/scan_slot.h"
#include "pg/nodes/bitmap/bitmap_filler.h"
#include "pg/nodes/bitmap/bitmap_rows.h"

extern "C" {
#include "utils/memutils.h"
#include "utils/snapmgr.h"
}

namespace sfc::pg {
namespace {

struct BitmapNode {
    CustomScanState base;
    ExprState* clauses;
    bool hides_counts;
    BitmapFiller* filler;

    // These are not set up for a plain EXPLAIN.
    MemoryContext iterator_context;
    TIDBitmap* bitmap;
    Counters counters;
    RowFetcher* fetcher;
    RowFilter* filter;
    BitmapRows* rows;

    bool is_filled;  // since the last rescan
};

template <typename State>
BitmapNode& bitmap_node(State* state) {
    return *reinterpret_cast<BitmapNode*>(state);
}

void begin(CustomScanState* state, EState* estate, int flags) {
    BitmapNode& node = bitmap_node(state);
    ScanState* scan = &state->ss;
    const CustomScan* plan = castNode(CustomScan, scan->ps.plan);
    use_heap_slot(scan);
    ExecAssignScanProjectionInfo(scan);
    node.clauses = std::exchange(scan->ps.qual, nullptr);
    node.hides_counts = boolVal(lsecond(plan->custom_private));
    for (Plan* child : Each<Plan>(plan->custom_plans))
        state->custom_ps = lappend(state->custom_ps, ExecInitNode(child, estate, flags));
    node.filler = palloc_new<BitmapFiller>(nth<List>(plan->custom_private, 0), state->custom_ps);
    if ((flags & EXEC_FLAG_EXPLAIN_ONLY) != 0) return;

    if (!IsMVCCSnapshot(estate->es_snapshot)) elog(ERROR, "%s needs an MVCC snapshot", kBitmapName);
    node.iterator_context =
        AllocSetContextCreate(CurrentMemoryContext, kBitmapName, ALLOCSET_DEFAULT_SIZES);
    node.fetcher = palloc_new<RowFetcher>(scan->ss_currentRelation, estate->es_snapshot,
                                          scan->ss_ScanTupleSlot, nullptr,
                                          RowFetcher::Options{false, false}, node.counters);
    node.filter = palloc_new<RowFilter>(
        RowFilter::Tests{node.clauses, nullptr, nullptr, nullptr, false}, scan->ss_ScanTupleSlot,
        scan->ps.ps_ExprContext, node.hides_counts ? nullptr : &scan->ps, node.counters);
    node.rows = palloc_new<BitmapRows>(scan->ss_currentRelation, *node.fetcher);
}

// Server rule: the server's own nodes keep what they allocate while they run, so they must run in
// the memory of the query. Only the bitmap's iterator has a context of its own.
void fill(BitmapNode& node) {
    if (node.bitmap != nullptr) tbm_free(std::exchange(node.bitmap, nullptr));
    node.bitmap = node.filler->fill();
    MemoryContextReset(node.iterator_context);
    MemoryContext caller = MemoryContextSwitchTo(node.iterator_context);
    node.rows->start(node.bitmap);
    MemoryContextSwitchTo(caller);
    node.is_filled = true;
}

TupleTableSlot* next_row(ScanState* scan) {
    BitmapNode& node = bitmap_node(scan);
    if (!node.is_filled) fill(node);
    while (node.rows->next()) {
        if (node.filter->passes(false)) return scan->ss_ScanTupleSlot;
    }
    node.fetcher->finish();
    return ExecClearTuple(scan->ss_ScanTupleSlot);
}

bool recheck_updated_row(ScanState* scan, TupleTableSlot* slot) {
    scan->ps.ps_ExprContext->ecxt_scantuple = slot;
    return ExecQualAndReset(bitmap_node(scan).clauses, scan->ps.ps_ExprContext);
}

TupleTableSlot* exec(CustomScanState* state) {
    return ExecScan(&state->ss, next_row, recheck_updated_row);
}

// Server rule: ExecReScan() passes on changed parameters only to the outer and the inner child. A
// child that has any is rescanned when it next runs.
void rescan(CustomScanState* state) {
    bitmap_node(state).is_filled = false;
    ExecScanReScan(&state->ss);
    for (PlanState* child : Each<PlanState>(state->custom_ps)) {
        if (state->ss.ps.chgParam != nullptr) UpdateChangedParamSet(child, state->ss.ps.chgParam);
        if (child->chgParam == nullptr) ExecReScan(child);
    }
}

void end(CustomScanState* state) {
    if (RowFetcher* fetcher = bitmap_node(state).fetcher) fetcher->finish();
    for (PlanState* child : Each<PlanState>(state->custom_ps)) ExecEndNode(child);
}

void explain(CustomScanState* state, List* /*ancestors*/, ExplainState* output) {
    ExplainPropertyText("Combines", bitmap_node(state).filler->describe(), output);
}

constexpr CustomExecMethods kExecMethods =
    node_methods(kBitmapName, begin, exec, rescan, end, explain);

}  // namespace

const CustomScanMethods kBitmapMethods = {kBitmapName, create_state<BitmapNode, kExecMethods>};

}  // namespace sfc::pg
