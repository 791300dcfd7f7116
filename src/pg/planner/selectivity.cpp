#include "pg/planner/selectivity.h"

#include <algorithm>
#include <cmath>

#include "core/sphere/position.h"
#include "pg/values/statistics.h"

extern "C" {
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// The level of the cells that are as large as that many steradians. It need not be whole.
double level_of_size(double steradians) {
    return std::log2(4 * kPi / kRootCount / std::max(steradians, 1e-20));
}

std::optional<double> operation_share(const KeyHistogram& histogram, const IndexQual& qual,
                                      const KeyFormat& format) {
    const Condition* condition = bind_constants(qual, format);
    if (condition == &ConstantCondition::of(Verdict::kMaybe)) return std::nullopt;
    if (condition != nullptr) return guarded([&] { return histogram.share_matching(*condition); });
    return histogram.share_in_typical(level_of_size(qual.operation().likely_size(qual.arguments)));
}

// Parts are taken to be independent.
std::optional<double> qual_share(const KeyHistogram& histogram, const IndexQual& qual,
                                 const KeyFormat& format) {
    check_stack_depth();
    if (qual.kind() == IndexQual::Kind::kRecheck) return 1.0;
    if (qual.kind() == IndexQual::Kind::kOperation) return operation_share(histogram, qual, format);
    const bool is_and = qual.kind() == IndexQual::Kind::kAnd;
    std::optional<double> whole;
    for (const IndexQual* part : Each<IndexQual>(qual.parts())) {
        const std::optional<double> own = qual_share(histogram, *part, format);
        if (!own && !is_and) return std::nullopt;
        if (own && whole) whole = is_and ? *whole * *own : *whole + *own - *whole * *own;
        if (!whole) whole = own;
    }
    return whole;
}

std::optional<Selectivity> estimate(PlannerInfo* root, VariableStatData& key, IndexQual qual,
                                    const KeyFormat& format) {
    qual.arguments = castNode(List, estimate_expression_value(root, as_node(qual.arguments)));
    // Planning can be long, and need not hold on to the histogram.
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "sfcindex estimate", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    key.acl_ok = key.acl_ok && !is_behind_barrier(root);
    const KeyStatistics statistics = key_statistics(key, format.layout());
    const std::optional<double> share = qual_share(statistics.histogram, qual, format);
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

std::optional<Selectivity> qual_selectivity(PlannerInfo* root, Node* key, const IndexQual& qual,
                                            const KeyFormat& format) {
    VariableStatData variable;
    examine_variable(root, key, 0, &variable);
    const std::optional<Selectivity> selectivity = estimate(root, variable, qual, format);
    ReleaseVariableStats(variable);
    return selectivity;
}

Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table,
                             const SpecialJoinInfo* join) {
    // Between two cells, either may be the key. The larger table is the one to be searched.
    const Call* best = nullptr;
    double most_rows = 0;
    for (const Call* call : Each<Call>(match_calls(function, arguments))) {
        VariableStatData variable;
        examine_variable(root, call->operand, table, &variable);
        const double rows = variable.rel != nullptr ? std::max(variable.rel->tuples, 0.0) : -1;
        ReleaseVariableStats(variable);
        if (best == nullptr || rows > most_rows) {
            best = call;
            most_rows = rows;
        }
    }
    if (best == nullptr || best->operation->make_predicate == nullptr) return DEFAULT_MATCHING_SEL;
    return share_for_join(
        root, join, qual_selectivity(root, best->operand, IndexQual::of(*best), {}).value_or(1));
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
