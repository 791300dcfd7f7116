#include "pg/planner/selectivity.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "pg/values/statistics.h"

extern "C" {
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// Walks a shape and its arguments together. Parts are taken to be independent.
class Estimator {
  public:
    Estimator(const KeyHistogram& histogram, List* arguments)
        : histogram_(histogram), arguments_(arguments) {}

    std::optional<double> share(List* shape) {
        check_stack_depth();
        const std::string_view name = strVal(linitial(shape));
        if (name == "unknown") return 1.0;
        if (name != "and" && name != "or") return share_of_operation(shape);
        std::optional<double> whole;
        bool has_unbounded_part = false;
        for (List* part : Each<List>(list_copy_tail(shape, 1))) {
            const std::optional<double> own = share(part);
            has_unbounded_part = has_unbounded_part || !own;
            if (own && whole) whole = name == "and" ? *whole * *own : *whole + *own - *whole * *own;
            if (!whole) whole = own;
        }
        return name == "or" && has_unbounded_part ? std::nullopt : whole;
    }

  private:
    std::optional<double> share_of_operation(List* shape) {
        List* own = NIL;
        for (int i = 0; i < intVal(lsecond(shape)); ++i)
            own = lappend(own, list_nth(arguments_, next_++));
        const Condition* condition = bind_constants(shape, own);
        if (condition == &ConstantCondition::of(Verdict::kMaybe)) return std::nullopt;
        if (condition != nullptr)
            return guarded([&] { return histogram_.share_matching(*condition); });
        return histogram_.share_in_typical(
            find_operation(strVal(linitial(shape))).likely_size(own));
    }

    const KeyHistogram& histogram_;
    List* arguments_;
    int next_ = 0;
};

std::optional<Selectivity> estimate(PlannerInfo* root, VariableStatData& key,
                                    const Formula& formula) {
    List* arguments = castNode(List, estimate_expression_value(root, as_node(formula.arguments)));
    // A prepared polygon can be large, and planning can be long.
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "sfcindex estimate", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    key.acl_ok = key.acl_ok && !is_behind_barrier(root);
    const KeyStatistics statistics = key_statistics(key);
    const std::optional<double> share =
        Estimator(statistics.histogram, arguments).share(formula.shape);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    return share ? std::optional(*share * (1 - statistics.null_share)) : std::nullopt;
}

// For EXISTS and NOT EXISTS the planner wants the share of outer rows that have any match.
Selectivity share_for_join(PlannerInfo* root, const SpecialJoinInfo* join, Selectivity of_pairs) {
    if (join == nullptr || (join->jointype != JOIN_SEMI && join->jointype != JOIN_ANTI))
        return of_pairs;
    int table = 0;
    const RelOptInfo* inner = bms_get_singleton_member(join->min_righthand, &table)
                                  ? find_base_rel(root, table)
                                  : find_join_rel(root, join->min_righthand);
    if (inner == nullptr) return of_pairs;
    // Some rows always lie apart, and a NOT EXISTS that is expected to keep none invites bad plans.
    constexpr double kMostMatched = 0.9;
    return kMostMatched * -std::expm1(-of_pairs * inner->rows);
}

}  // namespace

bool is_behind_barrier(const PlannerInfo* root) {
    for (root = root->parent_root; root != nullptr; root = root->parent_root) {
        for (const RangeTblEntry* entry : Each<RangeTblEntry>(root->parse->rtable)) {
            if (entry->rtekind == RTE_SUBQUERY && entry->security_barrier) return true;
        }
    }
    return false;
}

std::optional<Selectivity> formula_selectivity(PlannerInfo* root, Node* key,
                                               const Formula& formula) {
    VariableStatData variable;
    examine_variable(root, key, 0, &variable);
    const std::optional<Selectivity> selectivity = estimate(root, variable, formula);
    ReleaseVariableStats(variable);
    return selectivity;
}

Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table,
                             const SpecialJoinInfo* join) {
    // Between two cells, either may be the key. The larger table is the one to be searched.
    const Reading* best = nullptr;
    double most_rows = 0;
    for (const Reading* reading : Each<Reading>(kCellDialect.read(function, arguments))) {
        VariableStatData variable;
        examine_variable(root, reading->operand, table, &variable);
        const double rows = variable.rel != nullptr ? std::max(variable.rel->tuples, 0.0) : -1;
        ReleaseVariableStats(variable);
        if (best == nullptr || rows > most_rows) {
            best = reading;
            most_rows = rows;
        }
    }
    if (best == nullptr || best->operation->make_predicate == nullptr) return DEFAULT_MATCHING_SEL;
    return share_for_join(root, join,
                          formula_selectivity(root, best->operand, Formula::of(*best)).value_or(1));
}

SFC_FUNCTION(sfc_selectivity) {
    PG_RETURN_FLOAT8(call_selectivity(
        reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0)), get_opcode(PG_GETARG_OID(1)),
        reinterpret_cast<List*>(PG_GETARG_POINTER(2)), PG_GETARG_INT32(3), nullptr));
}

SFC_FUNCTION(sfc_join_selectivity) {
    PG_RETURN_FLOAT8(call_selectivity(reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0)),
                                      get_opcode(PG_GETARG_OID(1)),
                                      reinterpret_cast<List*>(PG_GETARG_POINTER(2)), 0,
                                      reinterpret_cast<SpecialJoinInfo*>(PG_GETARG_POINTER(4))));
}

}  // namespace sfc::pg
