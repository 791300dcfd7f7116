// The nearest join is a path of the subquery's table, which keeps its tree from one outer row to
// the next. The planner does not know that, so the cost of the tree is shared out among those rows.
#include "pg/clauses/index_key.h"
#include "pg/nodes/join/cost.h"
#include "pg/nodes/join/custom_path.h"
#include "pg/nodes/join/path.h"
#include "pg/nodes/scan/match.h"
#include "pg/planner/overrides/rival_paths.h"
#include "pg/server/compat.h"

extern "C" {
#include "access/table.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/tlist.h"
#include "utils/rel.h"
}

namespace sfc::pg {
namespace {

// A column of an outer query.
struct OuterColumn {
    PlannerInfo* root;  // of the subquery, until one is found; then of that query
    Node* column = nullptr;
};

// Server rule: while a subquery is planned, each outer query lists what it is to hand down in its
// plan_params; see assign_param_for_var().
bool find_outer_column(Node* node, void* context) {
    auto* found = static_cast<OuterColumn*>(context);
    if (node == nullptr) return false;
    if (!IsA(node, Param) || castNode(Param, node)->paramkind != PARAM_EXEC)
        return compat::any_child(node, find_outer_column, context);
    for (PlannerInfo* outer = found->root->parent_root; outer != nullptr;
         outer = outer->parent_root) {
        for (const PlannerParamItem* item : Each<PlannerParamItem>(outer->plan_params)) {
            if (item->paramId != castNode(Param, node)->paramid) continue;
            *found = {outer, item->item};
            return true;
        }
    }
    return false;
}

// That is a column of an outer query, or the result of a subquery, which may depend on one.
bool has_parameter(Node* node, void* /*context*/) {
    if (node == nullptr) return false;
    return (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXEC) ||
           compat::any_child(node, has_parameter, nullptr);
}

bool may_differ_for_each_probe(Node* expression) {
    return has_parameter(expression, nullptr) || contain_subplans(expression) ||
           contain_volatile_functions(expression);
}

// Before any clause is applied to them.
bool has_same_rows_for_each_probe(const PlannerInfo* root, const RangeTblEntry* entry) {
    if (entry->rtekind == RTE_CTE) return entry->ctelevelsup > 0;
    if (entry->rtekind != RTE_SUBQUERY) {
        return !may_differ_for_each_probe(
            as_node(make_list(entry->functions, entry->values_lists, entry->tablefunc)));
    }
    for (int level = 2; level <= static_cast<int>(root->query_level); ++level) {
        if (contain_vars_of_level(as_node(entry->subquery), level)) return false;
    }
    return !contain_volatile_functions(as_node(entry->subquery));
}

// It is one unless the outer query plainly goes through a whole table, or what its filters leave. A
// subquery in a target list is planned before any table has a size.
double count_probes(const OuterColumn& origin) {
    const PlannerInfo* outer = origin.root;
    const Query* query = outer->parse;
    if (!IsA(origin.column, Var) || query->limitCount != nullptr || outer->tuple_fraction >= 1)
        return 1;
    const int table = castNode(Var, origin.column)->varno;
    if (outer->simple_rel_array != nullptr) {
        const RelOptInfo* rel = outer->simple_rel_array[table];
        return rel != nullptr && bms_num_members(outer->all_baserels) == 2
                   ? std::max(rel->rows, 1.0)
                   : 1;
    }
    const auto* entry = nth<RangeTblEntry>(query->rtable, table - 1);
    if (entry->rtekind != RTE_RELATION || query->jointree->quals != nullptr ||
        list_length(query->rtable) > 1 || entry->tablesample != nullptr) {
        return 1;
    }
    Relation relation = table_open(entry->relid, NoLock);
    const double rows = relation->rd_rel->reltuples;
    table_close(relation, NoLock);
    return std::max(rows, 1.0);
}

// A path for the rows that pass `fixed`, with the columns that `varying` needs too. Null if there
// is none. It is a copy, since add_path() frees the paths that ours makes needless.
Path* path_for_all_probes(PlannerInfo* root, RelOptInfo* rel, List* fixed, List* varying) {
    Path* best = nullptr;
    const RangeTblEntry* entry = root->simple_rte_array[rel->relid];
    if (entry->rtekind == RTE_RELATION &&
        (entry->inh || entry->relkind == RELKIND_FOREIGN_TABLE || !is_scannable(rel, entry)))
        return nullptr;
    if (entry->rtekind == RTE_RELATION) best = create_seqscan_path(root, rel, nullptr, 0);
    for (Path* path : Each<Path>(rel->pathlist)) {
        const bool is_plain = IsA(path, Path) && path->pathtype != T_WorkTableScan;
        if (path->param_info != nullptr ||
            (best != nullptr && path->total_cost >= best->total_cost))
            continue;
        if (is_plain) best = palloc_copy(*path);
        if (IsA(path, SubqueryScanPath))
            best = &palloc_copy(*castNode(SubqueryScanPath, path))->path;
    }
    if (best == nullptr || varying == NIL) return best;

    // The server takes the clauses of a plan from its path's table.
    best->parent = palloc_copy(*rel);
    best->parent->baserestrictinfo = fixed;
    best->pathtarget = copy_pathtarget(rel->reltarget);
    for (const RestrictInfo* clause : Each<RestrictInfo>(varying)) {
        add_new_columns_to_pathtarget(
            best->pathtarget, pull_var_clause(as_node(clause->clause), PVC_INCLUDE_PLACEHOLDERS));
    }
    set_pathtarget_cost_width(root, best->pathtarget);
    best->rows =
        clamp_row_est(rel->tuples * clauselist_selectivity(root, fixed, 0, JOIN_INNER, nullptr));
    return best;
}

void offer(PlannerInfo* root, RelOptInfo* rel, PathKey* order, JoinPlan plan, double probes) {
    List* fixed = NIL;
    List* varying = NIL;
    const bool has_index = rel->indexlist != NIL;
    for (RestrictInfo* clause : Each<RestrictInfo>(rel->baserestrictinfo)) {
        const bool varies = may_differ_for_each_probe(as_node(clause->clause));
        // Other clauses, and the built rows' values, would come ahead of such a policy.
        if (varies && clause->security_level < root->qual_security_level) return;
        // An index stops at the edge of such a region, where the tree would go on to its last row.
        if (varies && has_index && confines_rows(as_node(clause->clause))) return;
        List*& kind = varies ? varying : fixed;
        kind = lappend(kind, clause);
    }
    // The server computes nothing from a row that the clauses reject, so that may raise no error.
    if (varying != NIL && contain_leaked_vars(as_node(plan.condition.built.computed()))) return;
    Path* built = path_for_all_probes(root, rel, fixed, varying);
    if (built == nullptr || !can_be_joined(make_list(built), rel->reltarget->exprs)) return;
    // Where an index could be used instead, too many rows would be far worse than no tree.
    constexpr double kHeadroom = 1.5;
    const double most_rows =
        has_index ? kHeadroom * std::max(rel->tuples, built->rows) : built->rows;
    if (!fits_in_memory(root, built, plan.condition.built, most_rows)) return;
    plan.join_filter = in_order_of_testing(root, varying);
    if (bms_equal(rel->relids, root->all_baserels) && list_length(root->query_pathkeys) == 1 &&
        root->limit_tuples > 0 && root->limit_tuples < INT_MAX && !root->parse->hasTargetSRFs &&
        root->parse->limitOption != LIMIT_OPTION_WITH_TIES && IsA(root->parse->limitCount, Const) &&
        root->parse->limitOffset == nullptr && root->rowMarks == NIL) {
        plan.most_rows = static_cast<int>(root->limit_tuples);
    }

    QualCost filter;
    cost_qual_eval(&filter, varying, root);
    Path* path = make_join_path(rel, plan, make_list(built), NIL);
    path->pathkeys = make_list(order);
    path->rows = rel->rows;
    path->startup_cost =
        undercut_nearest_by_gist(rel, BuildCost(root, built, plan.condition.built).cost / probes +
                                          2 * search_cost(root, built->rows, plan.condition.probe));
    path->total_cost = path->startup_cost + built->rows * (4 * cpu_tuple_cost + filter.per_tuple);
    compat::inherit_disabled(path, make_list(built));
    add_path(rel, path);
}

}  // namespace

void add_nearest_join_path(PlannerInfo* root, RelOptInfo* rel) {
    if (root->parent_root == nullptr || root->query_pathkeys == NIL ||
        rel->reloptkind != RELOPT_BASEREL || !bms_is_empty(rel->lateral_relids)) {
        return;
    }
    auto* order = nth<PathKey>(root->query_pathkeys, 0);
    for (Expr* distance : Each<Expr>(sorted_distances(rel, order))) {
        const std::optional<JoinCondition> condition =
            JoinCondition::of_ordering(root, as_node(distance), rel->relids);
        OuterColumn origin = {root};
        if (!condition || !find_outer_column(as_node(condition->probe.values), &origin) ||
            may_differ_for_each_probe(as_node(condition->built.values)) ||
            !has_same_rows_for_each_probe(root, root->simple_rte_array[rel->relid])) {
            continue;
        }
        return offer(root, rel, order, {JoinKind::kNearest, *condition, distance, NIL},
                     count_probes(origin));
    }
}

}  // namespace sfc::pg
