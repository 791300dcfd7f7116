#include "pg/clauses/operation.h"

#include <array>
#include <cmath>
#include <cstring>

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/fmgroids.h"
}

namespace sfc::pg {
namespace {

struct Registration {
    Span<const Operation> operations;
    CallMatcher matcher;
};

std::array<Registration, 3> registrations;
std::size_t registration_count = 0;

Span<Registration> registered() { return {registrations.data(), registration_count}; }

// The Calls that "distance < limit" can be seen as.
List* match_calls_below(Node* distance, Node* limit) {
    List* calls = NIL;
    for (const Call* call : Each<Call>(match_calls(distance))) {
        if (const char* below = call->operation->below) {
            calls = lappend(calls, copy_to_heap(Call{&find_operation(below), call->operand,
                                                     lappend(list_copy(call->arguments), limit)}));
        }
    }
    return calls;
}

}  // namespace

SourceCheck SourceCheck::joined(const SourceCheck& other) const {
    if (tag_of == nullptr) return other;
    if (other.tag_of == nullptr || (other.tag_of == tag_of && other.tag == tag)) return *this;
    return {[](Datum /*source*/) { return 0; }, 1};
}

void register_operations(Span<const Operation> operations, CallMatcher matcher) {
    if (registration_count == registrations.size()) elog(ERROR, "too many operations in sfcindex");
    registrations[registration_count++] = {operations, matcher};
}

List* Call::on_arguments(std::array<const char*, 2> operations, List* arguments) {
    List* calls = NIL;
    for (const int position : {0, 1}) {
        if (operations[position] == nullptr) continue;
        calls = lappend(
            calls,
            copy_to_heap(Call{&find_operation(operations[position]), nth<Node>(arguments, position),
                              list_delete_nth_cell(list_copy(arguments), position)}));
    }
    return calls;
}

List* match_calls(Oid function, List* arguments) {
    CHECK_FOR_INTERRUPTS();
    if (function == F_FLOAT8LT || function == F_FLOAT8LE)
        return match_calls_below(nth<Node>(arguments, 0), nth<Node>(arguments, 1));
    if (function == F_FLOAT8GT || function == F_FLOAT8GE)
        return match_calls_below(nth<Node>(arguments, 1), nth<Node>(arguments, 0));
    for (const Registration& each : registered()) {
        if (List* calls = each.matcher(function, arguments)) return calls;
    }
    return NIL;
}

List* match_calls(Node* expression) {
    if (IsA(expression, FuncExpr)) {
        const FuncExpr* call = castNode(FuncExpr, expression);
        return match_calls(call->funcid, call->args);
    }
    if (!IsA(expression, OpExpr)) return NIL;
    OpExpr* call = castNode(OpExpr, expression);
    set_opfuncid(call);
    return match_calls(call->opfuncid, call->args);
}

// Most names are the very literals that the operations were registered with.
const Operation& find_operation(const char* name) {
    for (const Registration& each : registered()) {
        for (const Operation& operation : each.operations) {
            if (operation.name == name) return operation;
        }
    }
    for (const Registration& each : registered()) {
        for (const Operation& operation : each.operations) {
            if (std::strcmp(operation.name, name) == 0) return operation;
        }
    }
    elog(ERROR, "unknown sfcindex operation \"%s\"", name);
    pg_unreachable();
}

std::optional<Radius> constant_radius(Node* length, Radius::Unit unit) {
    if (!IsA(length, Const) || castNode(Const, length)->constisnull) return std::nullopt;
    const double value = DatumGetFloat8(castNode(Const, length)->constvalue);
    return value >= 0 ? std::optional(Radius{value, unit}) : std::nullopt;
}

}  // namespace sfc::pg
