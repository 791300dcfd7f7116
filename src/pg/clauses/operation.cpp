#include "pg/clauses/operation.h"

#include <array>
#include <cmath>
#include <cstring>

#include "core/sphere/position.h"

extern "C" {
#include "access/transam.h"
#include "nodes/nodeFuncs.h"
}

namespace sfc::pg {
namespace {

struct Registration {
    Span<const Operation> operations;
    CallMatcher matcher;
};

std::array<Registration, 2> registrations;
std::size_t registration_count = 0;

Span<Registration> registered() { return {registrations.data(), registration_count}; }

}  // namespace

void register_operations(Span<const Operation> operations, CallMatcher matcher) {
    if (registration_count == registrations.size()) elog(ERROR, "too many operations in sfcindex");
    registrations[registration_count++] = {operations, matcher};
}

Call* Call::on_argument(const char* operation, List* arguments, int position) {
    return copy_to_heap(Call{&find_operation(operation), nth<Node>(arguments, position),
                             list_delete_nth_cell(list_copy(arguments), position)});
}

List* match_calls(Oid function, List* arguments) {
    if (function < FirstNormalObjectId) return NIL;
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

const Operation& find_operation(const char* name) {
    for (const Registration& each : registered()) {
        for (const Operation& operation : each.operations) {
            if (std::strcmp(operation.name, name) == 0) return operation;
        }
    }
    elog(ERROR, "unknown sfcindex operation \"%s\"", name);
    pg_unreachable();
}

double likely_circle_size(Node* radius, double metres_per_unit) {
    if (!IsA(radius, Const) || castNode(Const, radius)->constisnull) return kUnknownSize;
    const double angle =
        DatumGetFloat8(castNode(Const, radius)->constvalue) * metres_per_unit / kEarthRadius;
    if (!(angle >= 0)) return kUnknownSize;
    return 4 * kPi * std::pow(std::sin(std::min(angle, kPi) / 2), 2);
}

}  // namespace sfc::pg
