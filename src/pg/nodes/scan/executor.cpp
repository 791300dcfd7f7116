// SfcScan finds a table's rows through a B-tree of keys.
//
//     SELECT name FROM stops WHERE ST_DWithin(geom, :here, 300) AND name LIKE 'B%';
//
//     SfcScan on stops, Index Cond: st_dwithin(geom, :here, 300), Filter: name ~~ 'B%'
//
// When its first row is asked for, it evaluates :here and binds the call to a condition on keys: a
// disc. The range search reads the one or two leaves that the disc touches. Say that of their 400
// keys it rules out 380, is sure of 19, and is in doubt about one, on the very rim. The 20 rows are
// fetched in the order of the heap and meet the filter, and ST_DWithin itself runs on just that
// one.
//
// With ORDER BY a distance, the nearest search takes the place of the range search. Each way to
// order the rows is a RowSource, and make_row_source() chooses among them.
#include "pg/nodes/scan/executor.h"

#include <algorithm>

#include "pg/clauses/call.h"
#include "pg/exec/first_rows.h"
#include "pg/exec/nearest_rows.h"
#include "pg/exec/node_methods.h"
#include "pg/exec/outermost_rows.h"
#include "pg/exec/placeless_rows.h"
#include "pg/exec/region_rows.h"
#include "pg/exec/scan_slot.h"
#include "pg/nodes/scan/explain.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
}

namespace sfc::pg {
namespace {

struct ScanNode {
    CustomScanState base;
    ScanPlan plan;
    Counters counters;

    RowFilter::Tests tests;
    ExprState* index_conditions;  // evaluated only on a row that was updated meanwhile
    IndexQualState* ordering;
    ColumnValues column_values;
    Buckets buckets;
    ExtentCallState extent;
    PlacelessRows placeless;

    // These are not set up for a plain EXPLAIN.
    ExprContext* argument_context;
    KeyIndex* index;
    RowFetcher* fetcher;
    RowFilter* filter;
    RowSource* rows;  // null unless the plan forms rows

    ParallelShare share;

    enum class Phase : std::uint8_t { kUnstarted, kRunning, kFinished } phase;

    RowPipeline pipeline() const { return {*index, *fetcher, *filter}; }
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

// `targets` replace the plan's own, unless they are NIL.
void compile_expressions(ScanState* scan, bool reads_heap, List* targets) {
    PlanState* node = &scan->ps;
    Relation heap = scan->ss_currentRelation;
    if (reads_heap) use_heap_slot(scan);
    if (targets != NIL) {
        node->ps_ProjInfo = ExecBuildProjectionInfo(
            targets, node->ps_ExprContext, node->ps_ResultTupleSlot, node, RelationGetDescr(heap));
    } else if (reads_heap) {
        ExecAssignScanProjectionInfo(scan);
    }
}

// Whether the plan that is being started belongs to a cursor, and passes the scan's rows on one by
// one, so that WHERE CURRENT OF may ask where the current row is.
//
// Server rule: search_plan_tree() finds a scan only through the nodes that are named here.
bool may_be_asked_for_position(const EState* estate) {
    if (!is_opening_a_cursor()) return false;
    const Plan* top = estate->es_plannedstmt->planTree;
    while (top != nullptr && (IsA(top, Limit) || IsA(top, Result))) top = top->lefttree;
    return top != nullptr && (IsA(top, CustomScan) || IsA(top, Append) || IsA(top, SubqueryScan));
}

// The index knows only where a chain of HOT updates starts. Finding the row itself takes the heap.
bool may_skip_heap(const ScanPlan& plan, const EState* estate) {
    return plan.output == Output::kEntries ||
           (plan.is_index_only && !may_be_asked_for_position(estate));
}

// In rows.
std::size_t largest_batch(const Plan* plan) {
    if (!plan->parallel_aware) return RowBatch::most_rows();
    // The first process to start must not claim everything.
    return static_cast<std::size_t>(
        std::clamp<double>(plan->plan_rows / 4, 2 * MaxTIDsPerBTreePage, RowBatch::most_rows()));
}

bool may_filter_twice(const ScanNode& node) {
    Node* filter = as_node(node.base.ss.ps.plan->qual);
    return filter != nullptr && is_repeatable(filter);
}

RowSource* make_row_source(ScanNode& node, ReorderedRows::DistanceExpression distance) {
    const ScanPlan& plan = node.plan;
    MemoryContext context = CurrentMemoryContext;
    if (!plan.forms_rows()) return nullptr;
    if (plan.reorders())
        return make_in<ReorderedRows>(context, node.pipeline(), distance, *node.ordering,
                                      may_filter_twice(node));
    if (plan.ordering != nullptr) return make_in<NearestRows>(context, node.pipeline());
    if (plan.output == Output::kFirstOfBucket)
        return make_in<FirstRows>(context, node.pipeline(), node.share, node.buckets);
    if (plan.output == Output::kOutermost)
        return make_in<OutermostRows>(context, node.pipeline(), node.extent);
    if (plan.is_index_only)
        return make_in<IndexOnlyRegionRows>(context, node.pipeline(), node.share);
    const std::size_t limit = largest_batch(node.base.ss.ps.plan);
    return make_in<RegionRows>(context, node.pipeline(), node.share,
                               plan.wants_fast_start ? 1 : limit, limit,
                               plan.output == Output::kRowsInOrder);
}

void open_table(ScanNode& node) {
    ScanState* scan = &node.base.ss;
    EState* estate = scan->ps.state;
    const ScanPlan& plan = node.plan;
    Snapshot snapshot = estate->es_snapshot;
    if (!IsMVCCSnapshot(snapshot)) elog(ERROR, "%s needs an MVCC snapshot", kScanName);

    const Index table_number = reinterpret_cast<Scan*>(scan->ps.plan)->scanrelid;
    Relation heap = scan->ss_currentRelation;
    Relation index = index_open(plan.index, exec_rt_fetch(table_number, estate)->rellockmode);
    node.argument_context = CreateExprContext(estate);
    node.column_values.set_index(heap, index, snapshot);
    node.index = palloc_new<KeyIndex>(
        heap, index, snapshot,
        KeyIndex::Options{plan.key_column, plan.format.layout(), plan.reads_index_tuples,
                          may_skip_heap(plan, estate)},
        node.column_values, node.counters);
    node.fetcher = palloc_new<RowFetcher>(
        heap, snapshot, scan->ss_ScanTupleSlot, node.index,
        RowFetcher::Options{plan.is_index_only, plan.keeps_heap_pages}, node.counters);
    node.filter = palloc_new<RowFilter>(node.tests, scan->ss_ScanTupleSlot, scan->ps.ps_ExprContext,
                                        plan.hides_counts ? nullptr : &scan->ps, node.counters);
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
    node.index_conditions = ExecInitQual(plan.settled_clauses, ps);
    ExprState* distance = ExecInitExpr(plan.distance, ps);

    node.tests.source = ExecInitExpr(plan.source, ps);
    node.column_values = ColumnValues(plan.column_tests, ps);
    if (plan.qual != nullptr) {
        node.tests.qual = IndexQualState::make(*plan.qual, plan.format, ps);
        node.tests.reads_every_row = plan.qual->reads_every_row;
    }
    if (plan.ordering != nullptr)
        node.ordering = IndexQualState::make(*plan.ordering, plan.format, ps);
    node.buckets = Buckets(plan.bucket, ps);
    node.extent = ExtentCallState(plan.extent, ps);
    if ((flags & EXEC_FLAG_EXPLAIN_ONLY) != 0) return;
    open_table(node);
    node.rows = make_row_source(node, {distance, targets != NIL && !plan.is_distance_unused});
}

struct Search {
    const Condition* condition;  // null if every entry is wanted
    const Metric* metric;
};

// Arguments are evaluated when the first row is asked for, by which time all parameters are set.
// None if no row can match.
std::optional<Search> bind_arguments(ScanNode& node) {
    ExprContext* context = node.argument_context;
    ResetExprContext(context);
    MemoryContext caller = MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
    node.column_values.evaluate(context);
    std::optional<Search> search;
    if (node.column_values.group_count() > 0) {
        search = {node.tests.qual != nullptr ? &node.tests.qual->bind_condition(context) : nullptr,
                  node.ordering != nullptr ? &node.ordering->bind_metric(context)
                                           : &NullMetric::instance()};
        node.buckets.evaluate(context);
        node.fetcher->restart();
        node.index->restart();
        if (node.tests.qual != nullptr && node.filter->has_source() && !node.plan.is_index_only)
            node.placeless.pass_over_if_hopeless(node.pipeline(), node.plan.format,
                                                 *node.tests.qual);
    }
    MemoryContextSwitchTo(caller);
    return search;
}

void finish(ScanNode& node) {
    node.fetcher->finish();
    node.index->finish();
    ExecClearTuple(node.base.ss.ss_ScanTupleSlot);
}

// Comparisons of index columns may allocate, so the search runs in the memory of the row.
void advance(ScanNode& node) {
    MemoryContext caller =
        MemoryContextSwitchTo(node.base.ss.ps.ps_ExprContext->ecxt_per_tuple_memory);
    if (node.phase == ScanNode::Phase::kUnstarted) {
        const std::optional<Search> search = bind_arguments(node);
        if (search) node.rows->start(search->condition, *search->metric);
        node.phase = search ? ScanNode::Phase::kRunning : ScanNode::Phase::kFinished;
    }
    if (node.phase == ScanNode::Phase::kFinished || !node.rows->next()) {
        node.phase = ScanNode::Phase::kFinished;
        finish(node);
    }
    MemoryContextSwitchTo(caller);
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
    if (node.rows != nullptr) node.rows->finish();
    finish(node);
    index_close(node.index->relation(), NoLock);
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
    CustomExecMethods methods =
        node_methods(kScanName, begin_scan, exec_scan, rescan, end_scan, explain);
    methods.EstimateDSMCustomScan = estimate_shared;
    methods.InitializeDSMCustomScan = initialize_shared;
    methods.ReInitializeDSMCustomScan = reinitialize_shared;
    methods.InitializeWorkerCustomScan = attach_shared;
    methods.ShutdownCustomScan = detach_shared;
    return methods;
}

constexpr CustomExecMethods kExecMethods = exec_methods();

}  // namespace

const CustomScanMethods kScanMethods = {kScanName, create_state<ScanNode, kExecMethods>};

OpenScan open_scan_of(PlanState* scan) {
    return {scan_node(scan).pipeline(), scan_node(scan).buckets, scan_node(scan).plan.hides_counts};
}

std::optional<const Condition*> start_search(PlanState* scan) {
    const std::optional<Search> search = bind_arguments(scan_node(scan));
    return search ? std::optional(search->condition) : std::nullopt;
}

void finish_search(PlanState* scan) { finish(scan_node(scan)); }

}  // namespace sfc::pg
