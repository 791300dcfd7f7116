#include "pg/nodes/join/condition.h"

#include "pg/clauses/call.h"
#include "pg/clauses/index_key.h"
#include "pg/nodes/join/scaled_pairs.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

// The arguments of the reading, fused with those of the other clauses on the same operand.
List* fused_arguments(const Reading& reading, List* beside) {
    const Operation* operation = reading.id.find();
    List* arguments = reading.arguments;
    for (RestrictInfo* clause : Each<RestrictInfo>(operation->traits.is_fusable ? beside : NIL)) {
        for (const Reading* other : Each<Reading>(readings_of_clause(as_node(clause->clause)))) {
            if (other->id.find() != operation || !equal(other->operand, reading.operand)) continue;
            if (List* both = operation->fuse(arguments, other->arguments)) arguments = both;
        }
    }
    return arguments;
}

// Without a `probe`, the reading is of an ordering.
std::optional<JoinCondition> match(PlannerInfo* root, const Reading& reading, List* beside,
                                   Relids probe, Relids built) {
    const Operation* operation = reading.id.find();
    List* others = list_copy(fused_arguments(reading, beside));
    if (reading.kind != IndexQual::Kind::kCall || operation->likely_share(others) ||
        contain_volatile_functions(as_node(make_list(reading.operand, others)))) {
        return std::nullopt;
    }
    Node* distance = nullptr;
    if (const std::optional<int> at = operation->distance_at(list_length(others))) {
        distance = nth<Node>(others, *at);
        others = list_delete_nth_cell(others, *at);
    }

    const Relids of_operand = pull_varnos(root, reading.operand);
    const Relids of_others = pull_varnos(root, as_node(others));
    const bool is_operand_built = bms_is_subset(of_operand, built);
    if (bms_is_empty(of_operand) || (!is_operand_built && !bms_is_subset(of_operand, probe)) ||
        !bms_is_subset(of_others, is_operand_built ? probe : built) ||
        bms_is_empty(of_others) != bms_is_empty(probe)) {
        return std::nullopt;
    }
    JoinCondition condition = {
        reading.id, is_operand_built, {others}, {make_list(reading.operand)}, reading.scale};
    if (!is_operand_built) std::swap(condition.probe, condition.built);
    const Relids of_distance = pull_varnos(root, distance);
    const bool is_of_probe = bms_is_subset(of_distance, probe);
    if (!is_of_probe && !bms_is_subset(of_distance, built)) return std::nullopt;
    (is_of_probe ? condition.probe : condition.built).distance = distance;
    return condition;
}

std::optional<JoinCondition> match_any(PlannerInfo* root, List* readings, List* beside,
                                       Relids probe, Relids built) {
    for (const Reading* reading : Each<Reading>(readings)) {
        if (const auto condition = match(root, *reading, beside, probe, built)) return condition;
    }
    return std::nullopt;
}

}  // namespace

std::optional<JoinCondition> JoinCondition::of_clause(PlannerInfo* root, Node* clause, List* beside,
                                                      Relids probe, Relids built) {
    return match_any(root, readings_of_clause(clause), beside, probe, built);
}

std::optional<JoinCondition> JoinCondition::of_ordering(PlannerInfo* root, Node* distance,
                                                        Relids built) {
    return match_any(root, readings_of_ordering(distance), NIL, nullptr, built);
}

PairJudge* JoinCondition::make_judge() const {
    const Operation* operation = id.find();
    if (operation == nullptr) elog(ERROR, "function %u is unknown to sfcindex", id.function);
    const auto type_of = [](const CallSide& side) {
        return getBaseType(exprType(nth<Node>(side.values, 0)));
    };
    PairJudge* judge =
        operation->make_pair_judge({is_operand_built, type_of(is_operand_built ? built : probe),
                                    type_of(is_operand_built ? probe : built)});
    if (!scale) return judge;
    return make_in<ScaledPairs>(
        CurrentMemoryContext, *judge, *scale,
        ScaledPairs::Limits{built.distance != nullptr, probe.distance != nullptr});
}

const Var* as_plain_column(Node* value) {
    value = without_relabeling(value);
    return IsA(value, Var) ? castNode(Var, value) : nullptr;
}

void CallSide::compute_only_if(List* gates) {
    const auto gated = [gates](Node* value) {
        const bool is_safe =
            value == nullptr || IsA(value, Const) || as_plain_column(value) != nullptr;
        return is_safe || gates == NIL ? value : behind_gates(value, gates);
    };
    List* all = NIL;
    for (Node* value : Each<Node>(values)) all = lappend(all, gated(value));
    values = all;
    distance = gated(distance);
}

List* CallSide::computed() const {
    List* found = NIL;
    for (Node* value : Each<Node>(lappend(list_copy(values), distance))) {
        if (value != nullptr && as_plain_column(value) == nullptr) found = lappend(found, value);
    }
    return found;
}

}  // namespace sfc::pg
