#include "pg/clauses/call.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/fmgroids.h"
}

namespace sfc::pg {

Call as_call(Node* expression) {
    if (IsA(expression, FuncExpr))
        return {castNode(FuncExpr, expression)->funcid, castNode(FuncExpr, expression)->args};
    if (IsA(expression, OpExpr)) {
        OpExpr* call = castNode(OpExpr, expression);
        set_opfuncid(call);
        return {call->opfuncid, call->args};
    }
    if (!IsA(expression, ScalarArrayOpExpr)) return {};
    ScalarArrayOpExpr* test = castNode(ScalarArrayOpExpr, expression);
    set_sa_opfuncid(test);
    return test->useOr ? Call{test->opfuncid, test->args} : Call();
}

std::optional<Comparison> as_comparison(Oid function, List* sides) {
    if (function == F_FLOAT8LT || function == F_FLOAT8LE)
        return Comparison{nth<Node>(sides, 0), nth<Node>(sides, 1)};
    if (function == F_FLOAT8GT || function == F_FLOAT8GE)
        return Comparison{nth<Node>(sides, 1), nth<Node>(sides, 0)};
    return std::nullopt;
}

std::optional<Comparison> as_comparison(Node* clause) {
    const Call call = IsA(clause, ScalarArrayOpExpr) ? Call() : as_call(clause);
    return as_comparison(call.function, call.arguments);
}

}  // namespace sfc::pg
