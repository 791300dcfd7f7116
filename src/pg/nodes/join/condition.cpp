#include "pg/nodes/join/condition.h"

#include "pg/clauses/call.h"
#include "pg/clauses/index_key.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

// With a `limit`, the call is a distance that must be below that.
std::optional<JoinCondition> match(PlannerInfo* root, Node* expression, Node* limit, Relids probe,
                                   Relids built) {
    const bool wants_ordering = bms_is_empty(probe);
    const Call call = IsA(expression, ScalarArrayOpExpr) ? Call() : as_call(expression);
    for (int position = 0; position < 2 && call.arguments != NIL; ++position) {
        const OperationId id = {call.function, position, limit != nullptr};
        const Operation* operation = id.find();
        if (operation == nullptr || operation->traits.is_ordering != wants_ordering) continue;
        Node* operand = nth<Node>(call.arguments, position);
        List* others = list_delete_nth_cell(list_copy(call.arguments), position);
        if (limit != nullptr) others = lappend(others, limit);
        if (contain_volatile_functions(as_node(make_list(operand, others)))) return std::nullopt;
        Node* distance = nullptr;
        if (const std::optional<int> at = operation->distance_at(list_length(others))) {
            distance = nth<Node>(others, *at);
            others = list_delete_nth_cell(others, *at);
        }

        const Relids of_operand = pull_varnos(root, operand);
        const Relids of_others = pull_varnos(root, as_node(others));
        const bool is_operand_built = bms_is_subset(of_operand, built);
        if (bms_is_empty(of_operand) || (!is_operand_built && !bms_is_subset(of_operand, probe)) ||
            !bms_is_subset(of_others, is_operand_built ? probe : built) ||
            bms_is_empty(of_others) != wants_ordering) {
            continue;
        }
        JoinCondition condition = {id, is_operand_built, {others}, {make_list(operand)}};
        if (!is_operand_built) std::swap(condition.probe, condition.built);
        const Relids of_distance = pull_varnos(root, distance);
        const bool is_of_probe = bms_is_subset(of_distance, probe);
        if (!is_of_probe && !bms_is_subset(of_distance, built)) continue;
        (is_of_probe ? condition.probe : condition.built).distance = distance;
        return condition;
    }
    return std::nullopt;
}

}  // namespace

std::optional<JoinCondition> JoinCondition::of_clause(PlannerInfo* root, Node* clause, Relids probe,
                                                      Relids built) {
    const std::optional<Comparison> sides = as_comparison(clause);
    return sides ? match(root, sides->lesser, sides->greater, probe, built)
                 : match(root, clause, nullptr, probe, built);
}

std::optional<JoinCondition> JoinCondition::of_ordering(PlannerInfo* root, Node* distance,
                                                        Relids built) {
    return match(root, distance, nullptr, nullptr, built);
}

PairJudge* JoinCondition::make_judge() const {
    const Operation* operation = id.find();
    if (operation == nullptr) elog(ERROR, "function %u is unknown to sfcindex", id.function);
    const auto type_of = [](const CallSide& side) {
        return getBaseType(exprType(nth<Node>(side.values, 0)));
    };
    return operation->make_pair_judge({is_operand_built, type_of(is_operand_built ? built : probe),
                                       type_of(is_operand_built ? probe : built)});
}

List* CallSide::computed() const {
    List* found = NIL;
    for (Node* value : Each<Node>(lappend(list_copy(values), distance))) {
        if (value != nullptr && !IsA(without_relabeling(value), Var)) found = lappend(found, value);
    }
    return found;
}

}  // namespace sfc::pg
