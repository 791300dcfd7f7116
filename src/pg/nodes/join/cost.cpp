#include "pg/nodes/join/cost.h"

#include <cmath>

#include "pg/nodes/join/built_rows.h"
#include "pg/nodes/scan/path.h"
#include "pg/server/compat.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/tlist.h"
}

namespace sfc::pg {
namespace {

// In operator calls: to describe a row, to pack or to search one halving of the tree, to judge a
// pair, and to write a row to a file and read it back.
constexpr double kDescribingCost = 8;
constexpr double kPackingCost = 2;
constexpr double kSearchingCost = 2;
constexpr double kJudgingCost = 12;
constexpr double kSpillingCost = 20;

// What these really take, in operator calls: a call of PostGIS on small shapes, and beyond what the
// planner charges, the start of an index's search and each row that it gives.
constexpr double kRealCallCost = 200;
constexpr double kRealSearchCost = 400;
constexpr double kRealRowCost = 24;

Cost per_row(PlannerInfo* root, Node* expressions) {
    QualCost cost;
    cost_qual_eval_node(&cost, expressions, root);
    return cost.per_tuple;
}

Cost real_call_cost(Cost declared) { return std::min(declared, kRealCallCost * cpu_operator_cost); }

Cost describing_cost(PlannerInfo* root, const CallSide& side) {
    return kDescribingCost * cpu_operator_cost +
           real_call_cost(per_row(root, as_node(make_list(side.values, side.distance))));
}

// A value that is computed is kept too, and is taken to be as wide as the columns that it is from.
double bytes_of(PlannerInfo* root, const Path* built, const CallSide& side, double rows) {
    PathTarget* computed = create_empty_pathtarget();
    for (Node* value : Each<Node>(side.computed())) {
        for (Expr* column : Each<Expr>(pull_var_clause(value, PVC_INCLUDE_PLACEHOLDERS)))
            add_column_to_pathtarget(computed, column, 0);
    }
    set_pathtarget_cost_width(root, computed);
    return rows * BuiltRows::bytes_for(
                      list_length(built->pathtarget->exprs) + list_length(computed->exprs),
                      built->pathtarget->width + computed->width);
}

Cost spilling_cost(const Path* path) {
    const double pages = path->rows *
                         (path->pathtarget->width + static_cast<double>(SizeofMinimalTupleHeader)) /
                         BLCKSZ;
    return path->rows * kSpillingCost * cpu_operator_cost + 2 * pages * seq_page_cost;
}

// By how much one run of a parameterized path is charged more than its spatial clauses really take.
Cost excess_of(PlannerInfo* root, Path* path) {
    check_stack_depth();
    Cost excess = 0;
    if (IsA(path, AppendPath)) {
        for (Path* part : Each<Path>(castNode(AppendPath, path)->subpaths))
            excess += excess_of(root, part);
        return excess;
    }
    for (RestrictInfo* clause :
         Each<RestrictInfo>(path->param_info != nullptr ? path->param_info->ppi_clauses : NIL)) {
        const Cost declared = per_row(root, as_node(clause));
        if (mentions_an_operation(as_node(clause->clause)))
            excess += declared - real_call_cost(declared);
    }
    return excess * tested_rows_of(path);
}

}  // namespace

bool fits_in_memory(PlannerInfo* root, const Path* built, const CallSide& side, double rows) {
    return bytes_of(root, built, side, rows) <= static_cast<double>(BuiltRows::memory_limit());
}

BuildCost::BuildCost(PlannerInfo* root, const Path* built, const CallSide& side)
    : cost(built->total_cost +
           built->rows * (cpu_tuple_cost + describing_cost(root, side) +
                          kPackingCost * cpu_operator_cost * std::log2(built->rows + 1))),
      batches(std::ceil(bytes_of(root, built, side, built->rows) /
                        static_cast<double>(BuiltRows::memory_limit()))) {
    // The rows go through a sort, and then through a file.
    if (batches > 1) cost += 3 * spilling_cost(built);
}

Cost search_cost(PlannerInfo* root, double rows, const CallSide& probe) {
    return describing_cost(root, probe) + kSearchingCost * cpu_operator_cost * std::log2(rows + 1);
}

void set_join_costs(PlannerInfo* root, const JoinPlan& plan, const Path* probes, const Path* built,
                    Selectivity share, List* qual, Path* path) {
    const BuildCost build(root, built, plan.condition.built);
    double pairs = share * probes->rows * built->rows;
    if (wants_one_per_probe(plan.kind) && plan.join_filter == NIL)
        pairs = std::min(pairs, probes->rows);
    const Cost per_pair = kJudgingCost * cpu_operator_cost +
                          per_row(root, as_node(plan.join_filter)) +
                          kRecheckedShare * real_call_cost(per_row(root, as_node(plan.clause)));
    Cost run =
        probes->total_cost - probes->startup_cost +
        probes->rows * search_cost(root, built->rows, plan.condition.probe) + pairs * per_pair +
        path->rows *
            (cpu_tuple_cost + per_row(root, as_node(qual)) + path->pathtarget->cost.per_tuple);
    if (build.batches > 1) run += spilling_cost(probes);
    path->startup_cost = build.cost + probes->startup_cost + path->pathtarget->cost.startup;
    path->total_cost = path->startup_cost + run;
    // These rows are known only once all probes are done.
    if (plan.kind == JoinKind::kRightAnti) path->startup_cost = path->total_cost;
    compat::inherit_disabled(path, make_list(probes, built));
}

Cost real_cost_by_index(PlannerInfo* root, const RelOptInfo* searched, const RelOptInfo* other) {
    const Path* outer = other->cheapest_total_path;
    Cost least = INFINITY;
    for (Path* path : Each<Path>(searched->pathlist)) {
        const ParamPathInfo* parameters = path->param_info;
        if (parameters == nullptr || !bms_is_subset(parameters->ppi_req_outer, other->relids) ||
            compat::is_disabled(path)) {
            continue;
        }
        const Cost each = std::max(path->total_cost - excess_of(root, path), path->startup_cost) +
                          (kRealSearchCost + path->rows * kRealRowCost) * cpu_operator_cost;
        least = std::min(least, outer->total_cost + outer->rows * each);
    }
    return least;
}

}  // namespace sfc::pg
