#include "pg/clauses/index_key.h"

#include "pg/server/catalog.h"

extern "C" {
#include "access/table.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteHandler.h"
#include "rewrite/rewriteManip.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
}

namespace sfc::pg {
namespace {

// The expression of a stored generated column, and otherwise null.
Node* generation_expression(PlannerInfo* root, const Var* column) {
    const RangeTblEntry* entry = root->simple_rte_array[column->varno];
    if (column->varattno <= 0 ||
        get_attgenerated(entry->relid, column->varattno) != ATTRIBUTE_GENERATED_STORED) {
        return nullptr;
    }
    Relation table = table_open(entry->relid, NoLock);
    Node* expression = build_column_default(table, column->varattno);
    table_close(table, NoLock);
    if (expression == nullptr) return nullptr;
    ChangeVarNodes(expression, 1, column->varno, 0);
    return eval_const_expressions(nullptr, expression);
}

// NIL if there are more than `limit`.
List* constants_in(ArrayType* array, int limit) {
    if (ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)) > limit) return NIL;
    int16 length = 0;
    bool by_value = false;
    get_typlenbyval(ARR_ELEMTYPE(array), &length, &by_value);
    List* constants = NIL;
    Datum value = 0;
    bool is_null = false;
    for (ArrayIterator each = array_create_iterator(array, 0, nullptr);
         array_iterate(each, &value, &is_null);) {
        constants = lappend(constants, makeConst(ARR_ELEMTYPE(array), -1, InvalidOid, length, value,
                                                 is_null, by_value));
    }
    return constants;
}

// "x op ANY (ARRAY[a, b])" as "x op a OR x op b", if the elements are listed and not too many for
// every key to be tested against each. Any other clause stays as it is.
Node* without_any(Node* clause) {
    constexpr int kMostElements = 1000;
    if (!IsA(clause, ScalarArrayOpExpr)) return clause;
    const auto* test = castNode(ScalarArrayOpExpr, clause);
    if (!test->useOr || test->opno < FirstNormalObjectId) return clause;
    Node* array = nth<Node>(test->args, 1);
    List* elements = NIL;
    if (IsA(array, ArrayExpr) && !castNode(ArrayExpr, array)->multidims) {
        elements = castNode(ArrayExpr, array)->elements;
    } else if (IsA(array, Const) && !castNode(Const, array)->constisnull) {
        elements =
            constants_in(DatumGetArrayTypeP(castNode(Const, array)->constvalue), kMostElements);
    }
    if (elements == NIL || list_length(elements) > kMostElements) return clause;
    List* arms = NIL;
    for (Expr* element : Each<Expr>(elements)) {
        arms = lappend(arms, make_opclause(test->opno, BOOLOID, false, nth<Expr>(test->args, 0),
                                           element, InvalidOid, test->inputcollid));
    }
    return as_node(make_orclause(arms));
}

// What computes a key: its expression, or that of a generated column.
Node* definition_of(PlannerInfo* root, Node* key) {
    Node* generated = IsA(key, Var) ? generation_expression(root, castNode(Var, key)) : nullptr;
    return generated != nullptr ? without_relabeling(generated) : key;
}

// The x of sfc_encode(x), or of an ancestor of that at a constant level; otherwise null.
Node* source_of(Node* definition) {
    if (!IsA(definition, FuncExpr)) return nullptr;
    const FuncExpr* call = castNode(FuncExpr, definition);
    if (list_length(call->args) < 2 || !IsA(lsecond(call->args), Const) ||
        lsecond_node(Const, call->args)->constisnull) {
        return nullptr;
    }
    Node* first = without_relabeling(nth<Node>(call->args, 0));
    const std::string_view symbol = own_symbol(call->funcid);
    if (symbol == "sfc_parent" || symbol == "sfc_cell_to_level") return source_of(first);
    return symbol == "sfc_encode_shape" ? first : nullptr;
}

// From the type modifier, or from the call that computes the key.
KeyLevel level_of(Node* key, Node* definition) {
    int32 modifier = exprTypmod(key);
    getBaseTypeAndTypmod(exprType(key), &modifier);
    return modifier >= 0 ? KeyLevel(modifier) : level_argument(definition);
}

}  // namespace

KeyLevel level_argument(Node* expression) {
    if (!IsA(expression, FuncExpr)) return std::nullopt;
    const FuncExpr* call = castNode(FuncExpr, expression);
    const std::string_view symbol = own_symbol(call->funcid);
    const bool takes_level = symbol.substr(0, 10) == "sfc_encode" || symbol == "sfc_parent";
    if (!takes_level || list_length(call->args) < 2 || !IsA(llast(call->args), Const))
        return std::nullopt;
    const Const* level = llast_node(Const, call->args);
    const int value = level->constisnull ? -1 : DatumGetInt32(level->constvalue);
    return value >= 0 && value <= kLeafLevel ? KeyLevel(value) : std::nullopt;
}

Node* without_relabeling(Node* expression) {
    while (IsA(expression, RelabelType))
        expression = as_node(castNode(RelabelType, expression)->arg);
    return expression;
}

bool is_fixed_during_scan(PlannerInfo* root, const RelOptInfo* rel, Node* expression) {
    return !bms_is_member(static_cast<int>(rel->relid), pull_varnos(root, expression)) &&
           !contain_volatile_functions(expression) && !contain_agg_clause(expression) &&
           !contain_window_function(expression) && !expression_returns_set(expression);
}

bool mentions_an_operation(Node* clause) {
    clause = without_any(clause);
    if (!is_andclause(clause) && !is_orclause(clause)) return match_calls(clause) != NIL;
    check_stack_depth();
    for (Node* part : Each<Node>(castNode(BoolExpr, clause)->args)) {
        if (mentions_an_operation(part)) return true;
    }
    return false;
}

IndexKey::IndexKey(PlannerInfo* root, RelOptInfo* rel, Node* expression)
    : root_(root), rel_(rel), expression_(expression) {
    Node* key = without_relabeling(expression);
    Node* definition = definition_of(root, key);
    source_ = source_of(definition);
    format_ = {level_of(key, definition)};
}

const Call* IndexKey::match(Node* expression, bool wants_ordering) const {
    for (const Call* call : Each<Call>(match_calls(expression))) {
        const Operation& operation = *call->operation;
        Node* operand = operation.is_lossy() ? source_ : without_relabeling(expression_);
        if ((operation.make_ordering != nullptr) == wants_ordering &&
            equal(without_relabeling(call->operand), operand) &&
            is_fixed_during_scan(root_, rel_, as_node(call->arguments))) {
            return call;
        }
    }
    return nullptr;
}

IndexQual IndexKey::match_clause(Node* clause) const {
    clause = without_any(clause);
    if (!is_andclause(clause) && !is_orclause(clause)) {
        const Call* call = match(clause, false);
        return call != nullptr ? IndexQual::of(*call) : IndexQual();
    }
    check_stack_depth();
    List* parts = NIL;
    bool has_other_parts = false;
    for (Node* part : Each<Node>(castNode(BoolExpr, clause)->args)) {
        const IndexQual qual = match_clause(part);
        if (qual.empty()) {
            has_other_parts = true;
        } else {
            parts = lappend(parts, copy_to_heap(qual));
        }
    }
    if (is_orclause(clause))
        return has_other_parts ? IndexQual() : IndexQual::join(IndexQual::Kind::kOr, parts);
    if (has_other_parts && parts != NIL) parts = lappend(parts, copy_to_heap(IndexQual::recheck()));
    return IndexQual::join(IndexQual::Kind::kAnd, parts);
}

}  // namespace sfc::pg
