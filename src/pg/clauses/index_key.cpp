#include "pg/clauses/index_key.h"

#include <algorithm>

#include "pg/clauses/call.h"
#include "pg/server/catalog.h"

extern "C" {
#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteHandler.h"
#include "rewrite/rewriteManip.h"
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

// What computes a key: its expression, or that of a generated column.
Node* definition_of(PlannerInfo* root, Node* key) {
    Node* generated = IsA(key, Var) ? generation_expression(root, castNode(Var, key)) : nullptr;
    return generated != nullptr ? without_relabeling(generated) : key;
}

// The call of a key function that `definition` is, or is an ancestor of; otherwise null. Any level
// in it must be a constant.
const FuncExpr* key_call_in(Node* definition) {
    if (!IsA(definition, FuncExpr)) return nullptr;
    const FuncExpr* call = castNode(FuncExpr, definition);
    if (list_length(call->args) > 1 && constant_at(call->args, 1) == nullptr) return nullptr;
    if (find_key_function(call) != nullptr) return call;
    const std::string_view symbol = own_symbol(call->funcid);
    return symbol == "sfc_parent" || symbol == "sfc_cell_to_level"
               ? key_call_in(without_relabeling(nth<Node>(call->args, 0)))
               : nullptr;
}

// From the type modifier, or from the call that computes the key.
KeyLevel level_of(Node* key, Node* definition) {
    int32 modifier = exprTypmod(key);
    getBaseTypeAndTypmod(exprType(key), &modifier);
    return modifier >= 0 ? KeyLevel(modifier) : level_argument(definition);
}

// Whether an outer join has a condition that may keep `arguments` from raising an error, as "n <>
// 0" does "1 / n". A scan would compute them before the join tests that.
bool may_be_guarded(PlannerInfo* root, const RelOptInfo* rel, Node* arguments) {
    if (rel->joininfo == NIL || !contain_leaked_vars(arguments)) return false;
    const Relids tables = pull_varnos(root, arguments);
    for (const RestrictInfo* clause : Each<RestrictInfo>(rel->joininfo)) {
        if (!bms_overlap(clause->clause_relids, rel->relids) &&
            bms_overlap(clause->clause_relids, tables))
            return true;
    }
    return false;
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

bool is_only_table(const PlannerInfo* root, const RelOptInfo* rel) {
    return bms_equal(rel->top_parent_relids != nullptr ? rel->top_parent_relids : rel->relids,
                     root->all_baserels);
}

bool is_fixed_during_scan(PlannerInfo* root, const RelOptInfo* rel, Node* expression) {
    return !bms_is_member(static_cast<int>(rel->relid), pull_varnos(root, expression)) &&
           !contain_volatile_functions(expression) && !contain_agg_clause(expression) &&
           !contain_window_function(expression) && !expression_returns_set(expression);
}

IndexKey::IndexKey(PlannerInfo* root, RelOptInfo* rel, Node* expression)
    : root_(root),
      rel_(rel),
      expression_(expression),
      matches_(make_in<std::remove_pointer_t<decltype(matches_)>>(root->planner_cxt)) {
    Node* key = without_relabeling(expression);
    Node* definition = definition_of(root, key);
    if (const FuncExpr* call = key_call_in(definition)) {
        source_ = without_relabeling(nth<Node>(call->args, 0));
        format_.function = find_key_function(call);
        if (const auto declared_srid = format_.function->declared_srid)
            format_.srid = declared_srid(source_);
    }
    if (!format_.space().takes_any_value()) format_.level = level_of(key, definition);
}

bool IndexKey::may_hold_any_bits() const {
    return format_.function == nullptr &&
           !is_own_type(exprType(without_relabeling(expression_)), "sfc_cell");
}

const IndexQual* IndexKey::match_reading(const Reading& reading) const {
    const Operation* operation = reading.id.find();
    Node* operand = without_relabeling(reading.operand);
    Node* indexed = operation->traits.is_on_source ? source_ : without_relabeling(expression_);
    if (indexed == nullptr) return nullptr;
    Spelling spelling;
    spelling.scale = reading.scale.value_or(Scale());
    spelling.srid = format_.srid;
    const bool is_bare = operation->accepts(operand, indexed, format_);
    if ((!is_bare && !operation->unwrap(operand, *this, spelling)) ||
        !is_fixed_during_scan(root_, rel_, as_node(reading.arguments))) {
        return nullptr;
    }
    if (is_bare && !reading.scale)
        return IndexQual::call(reading.kind, reading.id, reading.arguments);
    if (may_be_guarded(root_, rel_, as_node(reading.arguments))) return nullptr;
    spelling.trusts_shapes =
        is_bare && reading.kind == IndexQual::Kind::kUnless && operation->is_sure_of_shapes(*this);
    return IndexQual::call(reading.kind, reading.id, reading.arguments, palloc_copy(spelling));
}

// An equality has a reading for each of its sides. What is nearer than a distance is seldom worth
// passing over, if what is farther is ruled out.
const IndexQual* IndexKey::match_readings(List* readings) const {
    const IndexQual* found = nullptr;
    for (const Reading* reading : Each<Reading>(readings)) {
        const IndexQual* qual = match_reading(*reading);
        if (qual == nullptr) continue;
        if (found == nullptr || found->kind == IndexQual::Kind::kUnless) {
            found = qual;
        } else if (const IndexQual* both = found->fused_with(*qual)) {
            found = both;
        }
        if (!found->is_respelled) break;
    }
    return found;
}

const IndexQual* IndexKey::match_ordering(Node* expression) const {
    return match_readings(readings_of_ordering(expression));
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

// Server rule: in the orclause of a RestrictInfo, each arm is a RestrictInfo or an AND of them; see
// make_sub_restrictinfos().
const IndexQual* IndexKey::match(const RestrictInfo* clause) const {
    if (const auto known = matches_->find(clause); known != matches_->end()) return known->second;
    MemoryContext caller = MemoryContextSwitchTo(root_->planner_cxt);
    const IndexQual* qual =
        match_anew(as_node(clause->orclause != nullptr ? clause->orclause : clause->clause));
    MemoryContextSwitchTo(caller);
    guarded([&] { matches_->emplace(clause, qual); });
    return qual;
}

const IndexQual* IndexKey::match_anew(Node* clause) const {
    if (IsA(clause, RestrictInfo)) return match(castNode(RestrictInfo, clause));
    if (const NullTest* test = as_null_test(clause)) {
        if (!equal(without_relabeling(as_node(test->arg)), source_)) return nullptr;
        return IndexQual::bare(test->nulltesttype == IS_NULL ? IndexQual::Kind::kIsNull
                                                             : IndexQual::Kind::kIsNotNull);
    }
    if (is_andclause(clause) || is_orclause(clause))
        return match_junction(castNode(BoolExpr, clause));
    return match_readings(readings_of_clause(clause));
}

const IndexQual* IndexKey::match_junction(const BoolExpr* junction) const {
    check_stack_depth();
    const bool is_or = junction->boolop == OR_EXPR;
    List* parts = NIL;
    for (Node* part : Each<Node>(junction->args)) {
        const IndexQual* qual = match_anew(part);
        if (qual != nullptr) parts = append(parts, qual);
        if (qual == nullptr && is_or) return nullptr;
    }
    if (parts != NIL && list_length(parts) < list_length(junction->args))
        parts = append(parts, IndexQual::bare(IndexQual::Kind::kRecheck));
    return IndexQual::join(is_or ? IndexQual::Kind::kOr : IndexQual::Kind::kAnd, parts);
}

}  // namespace sfc::pg
