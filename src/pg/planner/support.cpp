// The planner support function of the extension's predicates and set-returning functions.
#include <cmath>

#include "pg/clauses/index_key.h"
#include "pg/planner/selectivity.h"
#include "pg/server/catalog.h"
#include "pg/server/privileges.h"
#include "pg/values/datum.h"

extern "C" {
#include "access/stratnum.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"
}

namespace sfc::pg {
namespace {

// "key <@ cell" is "key BETWEEN sfc_range_min(cell) AND sfc_range_max(cell)", which any B-tree
// or BRIN scan can answer.
List* descendant_range(SupportRequestIndexCondition* request) {
    List* arguments = IsA(request->node, OpExpr) ? castNode(OpExpr, request->node)->args
                                                 : castNode(FuncExpr, request->node)->args;
    if (own_symbol(request->funcid) !=
        (request->indexarg == 0 ? "sfc_cell_within" : "sfc_cell_contains")) {
        return NIL;
    }
    auto* key = nth<Expr>(arguments, request->indexarg);
    Node* cell = nth<Node>(arguments, 1 - request->indexarg);
    if (!is_fixed_during_scan(request->root, request->index->rel, cell)) return NIL;
    const Oid type = getBaseType(exprType(as_node(key)));
    const Oid family = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
    List* conditions = NIL;
    for (const auto& [strategy, symbol] :
         {std::pair<int16, const char*>(BTGreaterEqualStrategyNumber, "sfc_range_min"),
          {BTLessEqualStrategyNumber, "sfc_range_max"}}) {
        const Oid op = get_opfamily_member(family, type, type, strategy);
        const Oid function = find_own_function(symbol, type);
        if (!OidIsValid(function) || !op_in_opfamily(op, request->opfamily)) return NIL;
        FuncExpr* end = makeFuncExpr(function, type, make_list(cell), InvalidOid, InvalidOid,
                                     COERCE_EXPLICIT_CALL);
        conditions =
            lappend(conditions, make_opclause(op, BOOLOID, false, key,
                                              reinterpret_cast<Expr*>(eval_const_expressions(
                                                  request->root, as_node(end))),
                                              InvalidOid, InvalidOid));
    }
    request->lossy = false;
    return may_execute(request->root, as_node(conditions)) ? conditions : NIL;
}

// For sfc_children(cell, level), and the functions whose second argument caps their rows.
bool count_rows(SupportRequestRows* request) {
    if (request->node == nullptr || !IsA(request->node, FuncExpr)) return false;
    const auto constant = [request](int position) -> std::optional<Datum> {
        Node* value = estimate_expression_value(
            request->root, nth<Node>(castNode(FuncExpr, request->node)->args, position));
        if (!IsA(value, Const) || castNode(Const, value)->constisnull) return std::nullopt;
        return castNode(Const, value)->constvalue;
    };
    const std::optional<Datum> number = constant(1);
    if (!number) return false;
    request->rows = DatumGetInt32(*number);
    if (own_symbol(request->funcid) != "sfc_children") return true;
    const std::optional<Datum> cell = constant(0);
    if (cell)
        request->rows = std::ldexp(
            1, std::clamp(DatumGetInt32(*number), 0, kLeafLevel) - to_cell(*cell).level());
    return cell.has_value();
}

}  // namespace

SFC_FUNCTION(sfc_planner_support) {
    Node* request = reinterpret_cast<Node*>(PG_GETARG_POINTER(0));
    if (IsA(request, SupportRequestSelectivity)) {
        auto* call = castNode(SupportRequestSelectivity, request);
        call->selectivity = call_selectivity(call->root, call->funcid, call->args, call->varRelid,
                                             call->is_join ? call->sjinfo : nullptr);
        PG_RETURN_POINTER(request);
    }
    if (IsA(request, SupportRequestIndexCondition)) {
        PG_RETURN_POINTER(descendant_range(castNode(SupportRequestIndexCondition, request)));
    }
    if (IsA(request, SupportRequestRows) && count_rows(castNode(SupportRequestRows, request))) {
        PG_RETURN_POINTER(request);
    }
    PG_RETURN_POINTER(nullptr);
}

}  // namespace sfc::pg
