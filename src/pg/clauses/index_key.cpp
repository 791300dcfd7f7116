#include "pg/clauses/index_key.h"

#include <algorithm>

#include "pg/server/catalog.h"

extern "C" {
#include "access/table.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteHandler.h"
#include "rewrite/rewriteManip.h"
#include "utils/fmgroids.h"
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

// The Calls of "x op ANY (array)", as if the array were one of its elements.
List* match_calls_with_any(Node* clause) {
    if (!IsA(clause, ScalarArrayOpExpr)) return NIL;
    ScalarArrayOpExpr* test = castNode(ScalarArrayOpExpr, clause);
    set_sa_opfuncid(test);
    List* calls = NIL;
    for (Call* call : Each<Call>(test->useOr ? match_calls(test->opfuncid, test->args) : NIL)) {
        if (call->operand == linitial(test->args) && list_length(call->arguments) == 1)
            calls = lappend(calls, call);
    }
    return calls;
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
    return symbol == "sfc_encode_shape" || symbol == "sfc_encode_point" ? first : nullptr;
}

// None unless `definition` is a call of sfc_key().
std::optional<KeyFormat::Kind> kind_of_key(Node* definition) {
    if (!IsA(definition, FuncExpr)) return std::nullopt;
    const std::string_view symbol = own_symbol(castNode(FuncExpr, definition)->funcid);
    if (symbol == "sfc_key_of_geography") return KeyFormat::Kind::kGlobe;
    if (symbol == "sfc_key_of_geometry" || symbol == "sfc_key_of_point" ||
        symbol == "sfc_key_of_box")
        return KeyFormat::Kind::kPlane;
    return std::nullopt;
}

// From the type modifier, or from the call that computes the key.
KeyLevel level_of(Node* key, Node* definition) {
    int32 modifier = exprTypmod(key);
    getBaseTypeAndTypmod(exprType(key), &modifier);
    return modifier >= 0 ? KeyLevel(modifier) : level_argument(definition);
}

// PostGIS keeps it in 21 bits of the type modifier, above the lowest 8; see TYPMOD_GET_SRID().
std::int32_t declared_srid(Node* source) { return std::max(exprTypmod(source), 0) >> 8 & 0x1FFFFF; }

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
    if (!is_andclause(clause) && !is_orclause(clause))
        return match_calls(clause) != NIL || match_calls_with_any(clause) != NIL;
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
    if (const std::optional<KeyFormat::Kind> kind = kind_of_key(definition)) {
        source_ = without_relabeling(nth<Node>(castNode(FuncExpr, definition)->args, 0));
        format_ = {*kind, std::nullopt, declared_srid(source_)};
    } else {
        source_ = source_of(definition);
        format_ = {KeyFormat::Kind::kCell, level_of(key, definition)};
    }
}

bool IndexKey::may_hold_any_bits() const {
    return format_.kind == KeyFormat::Kind::kCell &&
           !is_own_type(exprType(without_relabeling(expression_)), "sfc_cell");
}

const Call* IndexKey::match(List* calls, bool wants_ordering) const {
    for (const Call* call : Each<Call>(calls)) {
        const Operation& operation = *call->operation;
        Node* operand = operation.operand == Operation::Operand::kSource
                            ? source_
                            : without_relabeling(expression_);
        if ((operation.make_ordering != nullptr) == wants_ordering &&
            (call->suits_cells || format_.kind != KeyFormat::Kind::kCell) &&
            equal(without_relabeling(call->operand), operand) &&
            is_fixed_during_scan(root_, rel_, as_node(call->arguments))) {
            return call;
        }
    }
    return nullptr;
}

IndexQual IndexKey::match_far_side(Node* clause) const {
    Oid comparison = InvalidOid;
    List* sides = NIL;
    if (is_opclause(clause)) {
        comparison = castNode(OpExpr, clause)->opno;
        sides = castNode(OpExpr, clause)->args;
    } else if (IsA(clause, RowCompareExpr)) {
        // "(distance, id) > (r, last)" needs the distance to be r or more.
        const RowCompareExpr* rows = castNode(RowCompareExpr, clause);
        comparison = linitial_oid(rows->opnos);
        sides = make_list(nth<Node>(rows->largs, 0), nth<Node>(rows->rargs, 0));
    }
    const Oid function = OidIsValid(comparison) ? get_opcode(comparison) : InvalidOid;
    const bool is_greater = function == F_FLOAT8GT || function == F_FLOAT8GE;
    if (!is_greater && function != F_FLOAT8LT && function != F_FLOAT8LE) return {};
    const Call* near_side = match(match_calls(is_greater ? F_FLOAT8LT : F_FLOAT8GT, sides), false);
    return near_side != nullptr ? IndexQual::of(*near_side, IndexQual::Kind::kUnless) : IndexQual();
}

std::optional<BucketCall> IndexKey::match_bucket(Node* expression) const {
    Node* key = without_relabeling(expression_);
    if (may_hold_any_bits()) return std::nullopt;
    BucketCall bucket = {reinterpret_cast<Expr*>(expression)};
    expression = without_relabeling(expression);
    if (equal(expression, key)) return bucket;
    if (!IsA(expression, FuncExpr)) return std::nullopt;
    const FuncExpr* call = castNode(FuncExpr, expression);
    const std::string_view symbol = own_symbol(call->funcid);
    if ((symbol != "sfc_parent" && symbol != "sfc_bucket") || list_length(call->args) != 2)
        return std::nullopt;
    Node* argument = nth<Node>(call->args, 1);
    if (!equal(without_relabeling(nth<Node>(call->args, 0)), key) ||
        !is_fixed_during_scan(root_, rel_, argument) || contain_subplans(argument)) {
        return std::nullopt;
    }
    return BucketCall{bucket.expression, call->funcid, reinterpret_cast<Expr*>(argument)};
}

IndexQual IndexKey::match_clause(Node* clause) const {
    if (const Call* call = match(match_calls(clause), false)) return IndexQual::of(*call);
    if (const Call* call = match(match_calls_with_any(clause), false))
        return IndexQual::of(*call, IndexQual::Kind::kAny);
    if (!is_andclause(clause) && !is_orclause(clause)) return {};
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
