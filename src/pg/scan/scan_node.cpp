#include "pg/scan/scan_node.h"

#include <algorithm>

#include "pg/clauses/arguments.h"
#include "pg/clauses/index_qual.h"
#include "pg/scan/explain.h"
#include "pg/scan/nearest_rows.h"
#include "pg/scan/region_rows.h"

extern "C" {
#include "access/tableam.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
}

namespace sfc::pg {
namespace {

struct ScanNode {
    CustomScanState base;
    ScanPlan plan;
    Counters counters;

    Arguments qual_arguments;
    ColumnValues column_values;
    Arguments ordering_arguments;
    Buckets buckets;
    TableAccess::Tests tests;
    ExprState* index_conditions;  // evaluated only on a row that was updated meanwhile

    // The rest is not set up for a plain EXPLAIN.
    Relation index;
    ExprContext* argument_context;
    IndexQualState* qual;
    Ordering* ordering;
    TableAccess* table;
    RowSource* rows;

    ParallelShare share;

    enum class Phase : std::uint8_t { kUnstarted, kRunning, kFinished } phase;
};

template <typename State>
ScanNode& scan_node(State* state) {
    return *reinterpret_cast<ScanNode*>(state);
}

// The scan's targets, with a stand-in for the distance; NIL if the projection is to compute that.
// A scan that only tests a row that was updated meanwhile has no distance to hand on.
//
// Server rule: outside a CASE, a CaseTestExpr reads the caseValue_datum of its ExprContext.
List* targets_with_stand_in(const PlanState* node, const ScanPlan& plan) {
    if (!(plan.reorders() || plan.is_distance_unused) || node->state->es_epq_active != nullptr)
        return NIL;
    List* targets = NIL;
    bool has_distance = false;
    for (TargetEntry* target : Each<TargetEntry>(node->plan->targetlist)) {
        if (equal(target->expr, plan.distance)) {
            CaseTestExpr* stand_in = makeNode(CaseTestExpr);
            stand_in->typeId = FLOAT8OID;
            stand_in->typeMod = -1;
            target = flatCopyTargetEntry(target);
            target->expr = &stand_in->xpr;
            has_distance = true;
        }
        targets = lappend(targets, target);
    }
    return has_distance ? targets : NIL;
}

// Server rule: ExecInitCustomScan() gives the scan a virtual slot, and compiles its expressions
// for that. Rows from the heap must keep their system columns and need not be copied, so start
// over. `targets` replace the plan's own, unless they are NIL.
void compile_expressions(ScanState* scan, bool reads_heap, List* targets) {
    PlanState* node = &scan->ps;
    Relation heap = scan->ss_currentRelation;
    if (reads_heap) {
        ExecInitScanTupleSlot(node->state, scan, RelationGetDescr(heap),
                              table_slot_callbacks(heap));
        node->subPlan = NIL;
        node->qual = ExecInitQual(node->plan->qual, node);
    }
    if (targets != NIL) {
        node->ps_ProjInfo = ExecBuildProjectionInfo(
            targets, node->ps_ExprContext, node->ps_ResultTupleSlot, node, RelationGetDescr(heap));
    } else if (reads_heap) {
        ExecAssignScanProjectionInfo(scan);
    }
}

RowSource* make_region_rows(ScanNode& node) {
    if (node.plan.output == Output::kCounts)
        return make_in<RowCounts>(CurrentMemoryContext, *node.table, node.share, node.buckets);
    if (node.plan.output == Output::kFirstOfBucket)
        return make_in<FirstRows>(CurrentMemoryContext, *node.table, node.share, node.buckets);
    if (node.plan.is_index_only) {
        return make_in<IndexOnlyRegionRows>(CurrentMemoryContext, *node.table, node.share);
    }
    // One pass of the sort over this many rows still answers a cancel request promptly.
    constexpr double kLargestBatch = 4e6;
    double largest = std::min(work_mem * 1024.0 / RowBatch::kBytesPerRow, kLargestBatch);
    // The first process to start must not claim everything.
    const Plan* plan = node.base.ss.ps.plan;
    if (plan->parallel_aware) largest = std::min(largest, plan->plan_rows / 4);
    const auto limit = static_cast<std::size_t>(std::max(largest, 2.0 * MaxTIDsPerBTreePage));
    return make_in<RegionRows>(CurrentMemoryContext, *node.table, node.share,
                               node.plan.wants_fast_start ? 1 : limit, limit,
                               node.plan.output == Output::kRowsInOrder);
}

void open_scan(ScanNode& node, ReorderedRows::DistanceExpression distance) {
    ScanState* scan = &node.base.ss;
    EState* estate = scan->ps.state;
    const ScanPlan& plan = node.plan;
    if (!IsMVCCSnapshot(estate->es_snapshot)) elog(ERROR, "%s needs an MVCC snapshot", kScanName);

    const Index table_number = reinterpret_cast<Scan*>(scan->ps.plan)->scanrelid;
    node.index = index_open(plan.index, exec_rt_fetch(table_number, estate)->rellockmode);
    node.argument_context = CreateExprContext(estate);
    node.table = new (palloc(sizeof(TableAccess)))
        TableAccess(scan, plan, node.index, node.tests, node.column_values, node.counters);
    if (!plan.qual.empty()) node.qual = copy_to_heap(IndexQualState(plan.qual, plan.format));
    if (plan.ordering == nullptr) {
        node.rows = make_region_rows(node);
        return;
    }
    node.ordering = plan.ordering->make_ordering(
        {plan.format, getBaseType(exprType(nth<Node>(plan.ordering_arguments, 0)))});
    if (!plan.reorders()) {
        node.rows = make_in<NearestRows>(CurrentMemoryContext, *node.table);
    } else {
        node.rows =
            make_in<ReorderedRows>(CurrentMemoryContext, *node.table, distance, *node.ordering);
    }
}

void begin_scan(CustomScanState* state, EState* /*estate*/, int flags) {
    ScanNode& node = scan_node(state);
    PlanState* ps = &state->ss.ps;
    const ScanPlan& plan = node.plan = ScanPlan::unpack(castNode(CustomScan, ps->plan));
    List* targets = targets_with_stand_in(ps, plan);
    compile_expressions(&state->ss, !plan.is_index_only, targets);

    // The row sources apply the filter themselves, since some must do so before they sort.
    node.tests.filter = std::exchange(ps->qual, nullptr);
    node.tests.recheck = ExecInitQual(plan.rechecks, ps);
    // Server rule: compiling an expression is what checks the EXECUTE privilege. So, as in
    // ExecInitIndexScan(), those that the index answers are compiled too.
    node.index_conditions = ExecInitQual(
        list_difference(plan.clauses, list_concat_copy(ps->plan->qual, plan.rechecks)), ps);
    ExprState* distance = ExecInitExpr(plan.distance, ps);

    node.tests.source = ExecInitExpr(plan.source, ps);
    node.column_values = ColumnValues(plan.column_tests, ps);
    node.qual_arguments = Arguments(plan.qual.arguments, ps);
    node.ordering_arguments = Arguments(plan.ordering_arguments, ps);
    node.buckets = Buckets(plan.bucket, ps);
    if ((flags & EXEC_FLAG_EXPLAIN_ONLY) == 0)
        open_scan(node, {distance, targets != NIL && !plan.is_distance_unused});
}

// Arguments are evaluated when the first row is asked for, by which time all parameters are set.
ScanNode::Phase start_search(ScanNode& node) {
    ExprContext* context = node.argument_context;
    ResetExprContext(context);
    MemoryContext caller = MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
    node.column_values.evaluate(context);
    const bool may_match = node.column_values.group_count() > 0;
    if (may_match) {
        const Condition* condition = nullptr;
        if (node.qual != nullptr) {
            Arguments& arguments = node.qual_arguments;
            arguments.evaluate(context);
            condition = &node.qual->bind(arguments.values(), arguments.nulls());
        }
        const Metric* metric = &NullMetric::instance();
        if (node.ordering != nullptr) {
            Arguments& arguments = node.ordering_arguments;
            arguments.evaluate(context);
            if (!arguments.has_null()) metric = &node.ordering->bind(arguments.values());
        }
        node.buckets.evaluate(context);
        node.table->restart(node.qual);
        node.rows->start(condition, *metric);
    }
    MemoryContextSwitchTo(caller);
    return may_match ? ScanNode::Phase::kRunning : ScanNode::Phase::kFinished;
}

bool advance(ScanNode& node) {
    ScanState* scan = &node.base.ss;
    if (node.phase == ScanNode::Phase::kUnstarted) node.phase = start_search(node);
    if (node.phase == ScanNode::Phase::kRunning) {
        // Comparisons of index columns may allocate.
        MemoryContext caller =
            MemoryContextSwitchTo(scan->ps.ps_ExprContext->ecxt_per_tuple_memory);
        const bool found = node.rows->next();
        MemoryContextSwitchTo(caller);
        if (found) return true;
        node.phase = ScanNode::Phase::kFinished;
    }
    node.table->finish();
    ExecClearTuple(scan->ss_ScanTupleSlot);
    return false;
}

TupleTableSlot* next_row(ScanState* scan) {
    advance(scan_node(scan));
    return scan->ss_ScanTupleSlot;
}

// In the order of the scan itself, so that a security policy that the index enforces still comes
// before the user's own conditions.
bool recheck_updated_row(ScanState* scan, TupleTableSlot* slot) {
    const ScanNode& node = scan_node(scan);
    ExprContext* context = scan->ps.ps_ExprContext;
    context->ecxt_scantuple = slot;
    return ExecQualAndReset(node.index_conditions, context) &&
           ExecQualAndReset(node.tests.filter, context) &&
           ExecQualAndReset(node.tests.recheck, context);
}

TupleTableSlot* exec_scan(CustomScanState* state) {
    return ExecScan(&state->ss, next_row, recheck_updated_row);
}

void rescan(CustomScanState* state) {
    scan_node(state).phase = ScanNode::Phase::kUnstarted;
    ExecScanReScan(&state->ss);
}

void end_scan(CustomScanState* state) {
    ScanNode& node = scan_node(state);
    if (node.index == nullptr) return;
    node.rows->finish();
    node.table->finish();
    index_close(node.index, NoLock);
}

Size estimate_shared(CustomScanState* /*state*/, ParallelContext* /*context*/) {
    return ParallelShare::size();
}

void initialize_shared(CustomScanState* state, ParallelContext* context, void* memory) {
    ScanNode& node = scan_node(state);
    node.share.create(memory);
    if (state->ss.ps.instrument != nullptr && context->seg != nullptr) {
        node.share.collect_counts_later(context->seg, node.counters,
                                        state->ss.ps.state->es_query_cxt);
    }
}

void attach_shared(CustomScanState* state, shm_toc* /*toc*/, void* memory) {
    scan_node(state).share.attach(memory);
}

void reinitialize_shared(CustomScanState* state, ParallelContext* /*context*/, void* memory) {
    scan_node(state).share.attach(memory);
    scan_node(state).share.restart();
}

// Server rule: this is also called after each FETCH of a cursor, which is then never parallel.
void detach_shared(CustomScanState* state) {
    ScanNode& node = scan_node(state);
    if (!node.share.is_attached()) return;
    node.share.detach(node.counters);
    node.phase = ScanNode::Phase::kFinished;
}

void explain(CustomScanState* state, List* ancestors, ExplainState* output) {
    explain_scan(&state->ss.ps, scan_node(state).plan, scan_node(state).counters, ancestors,
                 output);
}

constexpr CustomExecMethods exec_methods() {
    CustomExecMethods methods = {};
    methods.CustomName = kScanName;
    methods.BeginCustomScan = begin_scan;
    methods.ExecCustomScan = exec_scan;
    methods.EndCustomScan = end_scan;
    methods.ReScanCustomScan = rescan;
    methods.EstimateDSMCustomScan = estimate_shared;
    methods.InitializeDSMCustomScan = initialize_shared;
    methods.ReInitializeDSMCustomScan = reinitialize_shared;
    methods.InitializeWorkerCustomScan = attach_shared;
    methods.ShutdownCustomScan = detach_shared;
    methods.ExplainCustomScan = explain;
    return methods;
}

constexpr CustomExecMethods kExecMethods = exec_methods();

Node* create_state(CustomScan* /*plan*/) {
    ScanNode* node = copy_to_heap(ScanNode{});
    NodeSetTag(node, T_CustomScanState);
    node->base.methods = &kExecMethods;
    return as_node(node);
}

}  // namespace

const CustomScanMethods kScanMethods = {kScanName, create_state};

const RowCounts::Count* next_count(PlanState* scan) {
    ScanNode& node = scan_node(scan);
    if (scan->instrument != nullptr) InstrStartNode(scan->instrument);
    const RowCounts::Count* count =
        advance(node) ? &static_cast<RowCounts*>(node.rows)->count() : nullptr;
    if (scan->instrument != nullptr)
        InstrStopNode(scan->instrument, count != nullptr ? static_cast<double>(count->rows) : 0);
    return count;
}

}  // namespace sfc::pg
