// SfcJoin joins any two inputs by a spatial condition, much as a hash join does by an equality.
//
//     SELECT s.name, z.name FROM stops s LEFT JOIN zones z ON ST_Contains(z.geom, s.geom);
//
//     SfcJoin, Join Type: Left, Join Cond: st_contains(z.geom, s.geom)
//       ->  Seq Scan on stops s     the probes
//       ->  Seq Scan on zones z     the built rows
//
// It first reads all zones, and packs their boxes into a tree. Each stop then searches that. Say
// that one lies in the boxes of three zones. Its PairJudge sees that it is well outside two of them
// and well inside the third, so that pair is given without a call of ST_Contains. A stop on the
// very border would be left to that function, and one with no zone is given with nulls.
//
// Zones that do not fit in memory go into Batches. In a subquery that orders by a distance, the
// probes come one at a time as parameters, and NearestPairs takes the place of MatchingPairs.
#include "pg/exec/node_methods.h"
#include "pg/nodes/join/matching_pairs.h"
#include "pg/nodes/join/nearest_pairs.h"
#include "pg/server/compat.h"

extern "C" {
#include "nodes/makefuncs.h"
#include "optimizer/clauses.h"
#include "utils/ruleutils.h"
}

namespace sfc::pg {
namespace {

struct JoinNode {
    CustomScanState base;
    JoinPlan plan;
    JoinCounts counts;
    BuiltRows* built_rows;
    JoinRows* rows;
    Bitmapset* built_parameters;  // those that the built rows' values are computed from

    PlanState* built_child() const { return static_cast<PlanState*>(llast(base.custom_ps)); }
};

JoinNode& join_node(CustomScanState* state) { return *reinterpret_cast<JoinNode*>(state); }

// A subquery may use any parameter that the node does.
bool collect_parameters(Node* node, void* context) {
    auto* join = static_cast<JoinNode*>(context);
    if (node == nullptr) return false;
    if (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXEC)
        join->built_parameters =
            bms_add_member(join->built_parameters, castNode(Param, node)->paramid);
    if (IsA(node, SubPlan))
        join->built_parameters = bms_union(join->built_parameters, join->base.ss.ps.plan->allParam);
    return compat::any_child(node, collect_parameters, context);
}

void begin(CustomScanState* state, EState* estate, int flags) {
    JoinNode& node = join_node(state);
    ScanState* scan = &state->ss;
    const CustomScan* custom = castNode(CustomScan, scan->ps.plan);
    const JoinPlan& plan = node.plan = JoinPlan::unpack(custom);
    const bool is_nearest = plan.kind == JoinKind::kNearest;
    for (Plan* child : Each<Plan>(custom->custom_plans))
        state->custom_ps =
            lappend(state->custom_ps, ExecInitNode(child, estate, flags & ~EXEC_FLAG_REWIND));

    // The scan tuple is changed in place, a side at a time, so no node above may be given it.
    TupleTableSlot* slot = ExecStoreAllNullTuple(scan->ss_ScanTupleSlot);
    scan->ps.ps_ExprContext->ecxt_scantuple = slot;
    if (scan->ps.ps_ProjInfo == nullptr)
        ExecAssignProjectionInfo(&scan->ps, slot->tts_tupleDescriptor);

    PlanState* probe_child = is_nearest ? nullptr : nth<PlanState>(state->custom_ps, 0);
    auto* probes = palloc_new<JoinInput>(scan, probe_child, 0, plan.condition.probe);
    auto* built = palloc_new<JoinInput>(scan, node.built_child(),
                                        is_nearest ? 0 : list_length(probe_child->plan->targetlist),
                                        plan.condition.built);
    collect_parameters(
        as_node(make_list(plan.condition.built.values, plan.condition.built.distance)), &node);
    PairJudge* judge = plan.condition.make_judge();
    node.built_rows = BuiltRows::make(*built, *judge);
    const JoinParts parts = {plan,
                             scan,
                             *probes,
                             *built,
                             *judge,
                             *node.built_rows,
                             is_nearest ? ExecInitExpr(plan.clause, &scan->ps)
                                        : ExecInitQual(make_list(plan.clause), &scan->ps),
                             ExecInitQual(plan.join_filter, &scan->ps),
                             node.counts};
    node.rows = is_nearest
                    ? static_cast<JoinRows*>(make_in<NearestPairs>(CurrentMemoryContext, parts))
                    : make_in<MatchingPairs>(CurrentMemoryContext, parts);
}

// When a row that was updated meanwhile is tested again, the children give just the rows in
// question, and are joined as ever.
//
// Server rule: ExecScan() would instead expect the node to know those rows; see ExecScanFetch().
TupleTableSlot* exec(CustomScanState* state) {
    PlanState* node = &state->ss.ps;
    while (join_node(state).rows->next()) {
        ResetExprContext(node->ps_ExprContext);
        if (ExecQual(node->qual, node->ps_ExprContext)) return ExecProject(node->ps_ProjInfo);
        InstrCountFiltered1(node, 1);
    }
    return nullptr;
}

// Server rule: ExecReScan() passes on changed parameters only to the outer and the inner child. A
// child that has any is rescanned when it next runs.
void rescan(CustomScanState* state) {
    JoinNode& node = join_node(state);
    Bitmapset* changed = state->ss.ps.chgParam;
    for (PlanState* child : Each<PlanState>(state->custom_ps)) {
        if (bms_overlap(changed, child->plan->allParam)) UpdateChangedParamSet(child, changed);
    }
    const bool builds_again = node.rows->restart(node.built_child()->chgParam != nullptr ||
                                                 bms_overlap(changed, node.built_parameters));
    for (PlanState* child : Each<PlanState>(state->custom_ps)) {
        if (child->chgParam == nullptr && (builds_again || child != node.built_child()))
            ExecReScan(child);
    }
}

void end(CustomScanState* state) {
    join_node(state).rows->finish();
    for (PlanState* child : Each<PlanState>(state->custom_ps)) ExecEndNode(child);
}

void explain(CustomScanState* state, List* ancestors, ExplainState* output) {
    constexpr std::array kKindNames = {"Inner", "Left",       "Right",      "Semi",
                                       "Anti",  "Right Semi", "Right Anti", "Nearest"};
    const JoinNode& node = join_node(state);
    const bool is_nearest = node.plan.kind == JoinKind::kNearest;
    List* context = set_deparse_context_plan(output->deparse_cxt, state->ss.ps.plan, ancestors);
    const auto show_expression = [&](const char* label, Expr* expression) {
        ExplainPropertyText(label, deparse_expression(as_node(expression), context, true, false),
                            output);
    };
    ExplainPropertyText("Join Type", kKindNames[static_cast<int>(node.plan.kind)], output);
    show_expression(is_nearest ? "Order By" : "Join Cond", node.plan.clause);
    if (node.plan.join_filter != NIL)
        show_expression("Join Filter", make_ands_explicit(node.plan.join_filter));
    if (!output->analyze || node.counts.builds == 0) return;
    ExplainPropertyUInteger("Batches", nullptr, node.counts.batches, output);
    ExplainPropertyUInteger("Memory Usage", "kB",
                            (node.built_rows->most_memory_used() + 1023) / 1024, output);
    ExplainPropertyUInteger("Pairs Rechecked", nullptr, node.counts.rechecks, output);
}

constexpr CustomExecMethods kExecMethods =
    node_methods(kJoinName, begin, exec, rescan, end, explain);

}  // namespace

const CustomScanMethods kJoinMethods = {kJoinName, create_state<JoinNode, kExecMethods>};

}  // namespace sfc::pg
