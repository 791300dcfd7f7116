#include "pg/clauses/search_key.h"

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
    if (!is_andclause(clause) && !is_orclause(clause)) return read_expression(clause) != NIL;
    check_stack_depth();
    for (Node* part : Each<Node>(castNode(BoolExpr, clause)->args)) {
        if (mentions_an_operation(part)) return true;
    }
    return false;
}

// What computes the key: the expression itself, or that of a generated column.
Node* SearchKey::definition() {
    if (definition_ == nullptr) {
        Node* bare = without_relabeling(expression_);
        Node* generated =
            IsA(bare, Var) ? generation_expression(root_, castNode(Var, bare)) : nullptr;
        definition_ = generated != nullptr ? without_relabeling(generated) : bare;
    }
    return definition_;
}

KeyLevel SearchKey::level() {
    Node* bare = without_relabeling(expression_);
    int32 modifier = exprTypmod(bare);
    getBaseTypeAndTypmod(exprType(bare), &modifier);
    return modifier >= 0 ? KeyLevel(modifier) : level_argument(definition());
}

bool SearchKey::is_operand(const Reading& reading) {
    Node* operand = without_relabeling(reading.operand);
    if (reading.dialect->locates != nullptr) return reading.dialect->locates(definition(), operand);
    return equal(operand, without_relabeling(expression_));
}

const Reading* SearchKey::read(Node* expression, bool wants_ordering) {
    for (const Reading* reading : Each<Reading>(read_expression(expression))) {
        if ((reading->operation->make_ordering != nullptr) == wants_ordering &&
            is_operand(*reading) &&
            is_fixed_during_scan(root_, rel_, as_node(reading->arguments))) {
            return reading;
        }
    }
    return nullptr;
}

Formula SearchKey::formula_for(Node* clause) {
    clause = without_any(clause);
    if (!is_andclause(clause) && !is_orclause(clause)) {
        const Reading* reading = read(clause, false);
        return reading != nullptr ? Formula::of(*reading) : Formula();
    }
    check_stack_depth();
    List* parts = NIL;
    bool has_other_parts = false;
    for (Node* part : Each<Node>(castNode(BoolExpr, clause)->args)) {
        const Formula formula = formula_for(part);
        if (formula.empty()) {
            has_other_parts = true;
        } else {
            parts = lappend(parts, copy_to_heap(formula));
        }
    }
    if (is_orclause(clause))
        return has_other_parts ? Formula() : Formula::join(Junction::Kind::kAny, parts);
    if (has_other_parts && parts != NIL) parts = lappend(parts, copy_to_heap(Formula::unknown()));
    return Formula::join(Junction::Kind::kAll, parts);
}

}  // namespace sfc::pg
