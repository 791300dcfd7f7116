#include "pg/clauses/call.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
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

bool is_repeatable(Node* expression) {
    return !contain_volatile_functions(expression) && !contain_subplans(expression);
}

Node* behind_gates(Node* value, List* gates) {
    CaseWhen* when = makeNode(CaseWhen);
    when->expr = make_ands_explicit(gates);
    when->result = reinterpret_cast<Expr*>(value);
    CaseExpr* choice = makeNode(CaseExpr);
    choice->casetype = exprType(value);
    choice->args = make_list(when);
    choice->defresult = &makeNullConst(choice->casetype, -1, InvalidOid)->xpr;
    return as_node(choice);
}

const Const* constant_at(const List* arguments, int place) {
    Node* argument = place < list_length(arguments) ? nth<Node>(arguments, place) : nullptr;
    if (argument == nullptr || !IsA(argument, Const)) return nullptr;
    return castNode(Const, argument)->constisnull ? nullptr : castNode(Const, argument);
}

std::optional<double> constant_number(Node* expression) {
    if (!IsA(expression, Const)) return std::nullopt;
    const Const* constant = castNode(Const, expression);
    if (constant->constisnull || constant->consttype != FLOAT8OID) return std::nullopt;
    return DatumGetFloat8(constant->constvalue);
}

Const* number_constant(std::optional<double> value) {
    return makeConst(FLOAT8OID, -1, InvalidOid, sizeof(float8), Float8GetDatum(value.value_or(0)),
                     !value, true);
}

}  // namespace sfc::pg
