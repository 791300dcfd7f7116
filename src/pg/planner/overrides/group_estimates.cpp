#include "pg/planner/overrides/group_estimates.h"

#include <algorithm>

#include "pg/clauses/index_key.h"
#include "pg/planner/selectivity.h"
#include "pg/values/statistics.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "optimizer/optimizer.h"
}

namespace sfc::pg {
namespace {

struct Parents {
    Var* column;
    int level;
};

// The finest parents of the column that the query groups by. None if it groups by anything else
// that depends on the column.
std::optional<Parents> grouped_parents(PlannerInfo* root, const RangeTblEntry* table,
                                       AttrNumber column) {
    std::optional<Parents> finest;
    for (Node* group :
         Each<Node>(get_sortgrouplist_exprs(root->parse->groupClause, root->processed_tlist))) {
        for (Var* used : Each<Var>(pull_var_clause(group, PVC_RECURSE_PLACEHOLDERS))) {
            if (used->varattno != column || root->simple_rte_array[used->varno] != table) continue;
            const KeyLevel level = level_argument(group);
            if (!level ||
                !equal(without_relabeling(nth<Node>(castNode(FuncExpr, group)->args, 0)), used) ||
                used->vartype != castNode(FuncExpr, group)->funcresulttype) {
                return std::nullopt;
            }
            if (!finest || *level > finest->level) finest = Parents{used, *level};
        }
    }
    return finest;
}

}  // namespace

bool describe_grouped_column(PlannerInfo* root, const RangeTblEntry* table, AttrNumber column,
                             VariableStatData* variable) {
    // Server rule: grouping_planner() sets this target once scans and joins, which need the true
    // statistics, are planned, and before it counts the groups.
    if (root->upper_targets[UPPERREL_GROUP_AGG] == nullptr) return false;
    const std::optional<Parents> parents = grouped_parents(root, table, column);
    if (!parents) return false;

    PlannerInfo before_grouping = *root;
    before_grouping.upper_targets[UPPERREL_GROUP_AGG] = nullptr;
    VariableStatData cells;
    examine_variable(&before_grouping, as_node(parents->column), 0, &cells);
    if (!HeapTupleIsValid(cells.statsTuple)) return false;
    cells.acl_ok = cells.acl_ok && !is_behind_barrier(root);
    bool is_guess = false;
    const double groups = key_statistics(cells, cell_layout())
                              .histogram.count_ancestors(
                                  ConstantCondition::of(Verdict::kYes),
                                  [level = parents->level](Key /*key*/) { return level; },
                                  get_variable_numdistinct(&cells, &is_guess));

    variable->statsTuple = heap_copytuple(cells.statsTuple);
    variable->freefunc = heap_freetuple;
    variable->acl_ok = cells.acl_ok;
    reinterpret_cast<Form_pg_statistic>(GETSTRUCT(variable->statsTuple))->stadistinct =
        static_cast<float4>(groups);
    ReleaseVariableStats(cells);
    return true;
}

}  // namespace sfc::pg
