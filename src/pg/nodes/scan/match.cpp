#include "pg/nodes/scan/match.h"

#include <algorithm>

#include "pg/planner/partition_bounds.h"
#include "pg/planner/selectivity.h"
#include "pg/server/compat.h"

extern "C" {
#include "access/sysattr.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/prep.h"
#include "optimizer/restrictinfo.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"
}

namespace sfc::pg {
namespace {

// The planner shortens "flag = true" to "flag", and "flag = false" to "NOT flag". This undoes it.
Expr* as_comparison(Expr* clause, int column, IndexOptInfo* index) {
    Expr* flag = is_notclause(clause) ? get_notclausearg(clause) : clause;
    if (index->opcintype[column] != BOOLOID ||
        !match_index_to_operand(as_node(flag), column, index))
        return clause;
    return make_opclause(BooleanEqualOperator, BOOLOID, false, flag,
                         reinterpret_cast<Expr*>(makeBoolConst(flag == clause, false)), InvalidOid,
                         InvalidOid);
}

// The clause as "column operator value", if it is a B-tree comparison of an index column that
// may be made ahead of any security policy. Before the key, only equality will do.
std::optional<ColumnTest> match_column(PlannerInfo* root, IndexOptInfo* index, int column,
                                       bool is_leading, RestrictInfo* clause) {
    Expr* comparison = as_comparison(clause->clause, column, index);
    if (!is_opclause(comparison) || !restriction_is_securely_promotable(clause, index->rel))
        return std::nullopt;
    const OpExpr* call = castNode(OpExpr, comparison);
    const Oid family = index->opfamily[column];
    const Oid collation = index->indexcollations[column];
    if (list_length(call->args) != 2 || (OidIsValid(collation) && collation != call->inputcollid)) {
        return std::nullopt;
    }
    for (const int side : {0, 1}) {
        Node* value = nth<Node>(call->args, 1 - side);
        if (!match_index_to_operand(nth<Node>(call->args, side), column, index)) continue;
        const Oid op = side == 0 ? call->opno : get_commutator(call->opno);
        if (!op_in_opfamily(op, family) || !is_fixed_during_scan(root, index->rel, value)) continue;

        int strategy = 0;
        Oid left = InvalidOid;
        Oid right = InvalidOid;
        get_op_opfamily_properties(op, family, false, &strategy, &left, &right);
        if (is_leading && strategy != BTEqualStrategyNumber) continue;
        const Oid function =
            is_leading ? get_opfamily_proc(family, left, right, BTORDER_PROC) : get_opcode(op);
        if (OidIsValid(function))
            return ColumnTest{
                column, function, call->inputcollid, reinterpret_cast<Expr*>(value), InvalidOid,
                false,  right};
    }
    return std::nullopt;
}

// The same for "column = ANY (array)", before the key.
std::optional<ColumnTest> match_column_in_array(PlannerInfo* root, IndexOptInfo* index, int column,
                                                RestrictInfo* clause) {
    if (!IsA(clause->clause, ScalarArrayOpExpr)) return std::nullopt;
    const auto* test = castNode(ScalarArrayOpExpr, clause->clause);
    Node* array = nth<Node>(test->args, 1);
    const Oid family = index->opfamily[column];
    const Oid collation = index->indexcollations[column];
    if (!test->useOr || !match_index_to_operand(nth<Node>(test->args, 0), column, index) ||
        get_op_opfamily_strategy(test->opno, family) != BTEqualStrategyNumber ||
        (OidIsValid(collation) && collation != test->inputcollid) ||
        !restriction_is_securely_promotable(clause, index->rel) ||
        !is_fixed_during_scan(root, index->rel, array)) {
        return std::nullopt;
    }
    int strategy = 0;
    Oid left = InvalidOid;
    Oid right = InvalidOid;
    get_op_opfamily_properties(test->opno, family, false, &strategy, &left, &right);
    const ColumnTest match = {column,
                              get_opfamily_proc(family, left, right, BTORDER_PROC),
                              test->inputcollid,
                              reinterpret_cast<Expr*>(array),
                              get_opfamily_proc(family, right, right, BTORDER_PROC),
                              false,
                              right};
    return OidIsValid(match.function) && match.has_array() ? std::optional(match) : std::nullopt;
}

// A single value is better than an array of them.
bool match_leading_column(PlannerInfo* root, int column, List* clauses, IndexMatch& match) {
    for (const bool takes_array : {false, true}) {
        for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
            if (const std::optional<ColumnTest> test =
                    takes_array ? match_column_in_array(root, match.index, column, clause)
                                : match_column(root, match.index, column, true, clause)) {
                match.plan.column_tests = lappend(match.plan.column_tests, palloc_copy(*test));
                match.leading = lappend(match.leading, clause);
                return true;
            }
        }
    }
    return false;
}

// With no value given for a column before the key, the scan searches for each that the index holds.
void skip_through(int column, IndexMatch& match) {
    const IndexOptInfo* index = match.index;
    const Oid type = index->opcintype[column];
    ColumnTest test = {column, get_opfamily_proc(index->opfamily[column], type, type, BTORDER_PROC),
                       index->indexcollations[column],
                       reinterpret_cast<Expr*>(makeBoolConst(true, false))};
    test.takes_every_value = true;
    test.type = type;
    match.plan.column_tests = lappend(match.plan.column_tests, palloc_copy(test));
}

// A comparison that is made on each index tuple.
bool match_later_column(PlannerInfo* root, RestrictInfo* clause, IndexMatch& match) {
    for (int column = 0; column < match.index->nkeycolumns; ++column) {
        if (column < match.plan.key_column && !match.plan.skips_through(column)) continue;
        if (const std::optional<ColumnTest> test =
                match_column(root, match.index, column, false, clause)) {
            match.plan.column_tests = lappend(match.plan.column_tests, palloc_copy(*test));
            match.later = lappend(match.later, clause);
            return true;
        }
    }
    return false;
}

// The expressions of the table's own columns that `order` sorts by, if it is a plain ORDER BY.
List* sorted_expressions(RelOptInfo* rel, PathKey* order) {
    if (!compat::is_ascending(order) || order->pk_nulls_first || order->pk_eclass->ec_has_volatile)
        return NIL;
    List* expressions = NIL;
    for (EquivalenceMember* member :
         Each<EquivalenceMember>(compat::equivalence_members(order->pk_eclass, rel))) {
        if (bms_equal(member->em_relids, rel->relids))
            expressions = lappend(expressions, member->em_expr);
    }
    return expressions;
}

bool match_distance(RelOptInfo* rel, const IndexKey& key, PathKey* order, ScanPlan& plan) {
    for (Expr* expression : Each<Expr>(sorted_distances(rel, order))) {
        plan.ordering = key.match_ordering(as_node(expression));
        if (plan.ordering == nullptr) continue;
        plan.distance = expression;
        return true;
    }
    return false;
}

bool match_bucket(const KeyedIndex& keyed, PathKey* order, ScanPlan& plan) {
    if (order->pk_opfamily != keyed.index->opfamily[keyed.key_column]) return false;
    for (Node* expression : Each<Node>(sorted_expressions(keyed.index->rel, order))) {
        if (const std::optional<BucketCall> bucket = keyed.key.match_bucket(expression)) {
            plan.bucket = *bucket;
            return true;
        }
    }
    return false;
}

// Whether the scan can do what the server's own cannot.
bool is_worthwhile(const IndexMatch& match) {
    const ScanPlan& plan = match.plan;
    if (plan.output == Output::kRows) return plan.ordering != nullptr || match.spatial != NIL;
    if (plan.output == Output::kCandidates) return match.spatial != NIL;
    if (plan.output == Output::kOutermost) return true;
    if (plan.has_groups()) return false;
    if (plan.output == Output::kRowsInOrder)
        return plan.bucket.argument != nullptr || match.spatial != NIL;
    const bool reads_every_row =
        match.filter != NIL || (plan.source != nullptr && plan.qual->reads_every_row);
    return plan.output == Output::kFirstOfBucket || !reads_every_row;
}

// Whether the clause holds for every row of a partial index.
//
// Server rule: a row of a table that is changed or has a row mark may be tested again outside the
// index, after a concurrent update, and then needs every clause; see check_index_predicates().
bool is_implied_by_index(PlannerInfo* root, const IndexOptInfo* index, const RestrictInfo* clause) {
    const Index table = index->rel->relid;
    return index->indpred != NIL &&
           !bms_is_member(static_cast<int>(table), root->all_result_relids) &&
           get_plan_rowmark(root->rowMarks, table) == nullptr &&
           !contain_mutable_functions(as_node(clause->clause)) &&
           predicate_implied_by(make_list(clause->clause), index->indpred, false);
}

// A clause stays in the filter unless something else is shown to enforce it. The proofs look at
// the clause itself and not at its address, for the planner copies clauses as it sees fit.
//
// The scan may answer a spatial clause ahead of any security policy, leakproof or not: it
// evaluates the arguments without the row, and judging a key raises no error. A recheck does see
// the row, so it runs after the filter, unless it is itself a policy that the filter must wait for.
//
// A clause in another spelling keeps its place in the filter, where it may guard a later one
// against an error, as "ST_Area(geom) > 0" does a division.
void match_clauses(PlannerInfo* root, const IndexKey& key, List* clauses, IndexMatch& match) {
    Index outermost_level = 0;
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        outermost_level = std::max(outermost_level, clause->security_level);
    }
    List* quals = NIL;
    List* respelled = NIL;
    for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        // Server rule: create_scan_plan() puts a pseudoconstant clause in a Result above the scan.
        if (clause->pseudoconstant || list_member(match.leading, clause) ||
            is_implied_by_index(root, match.index, clause) ||
            (match.plan.spares_rows() && is_implied_by_bounds(root, match.index->rel, clause))) {
            continue;
        }
        const IndexQual* qual = key.match(clause);
        if (qual == nullptr) {
            if (!match_later_column(root, clause, match))
                match.filter = lappend(match.filter, clause->clause);
            continue;
        }
        List*& kind = qual->is_respelled ? respelled : quals;
        kind = append(kind, qual);
        match.spatial = lappend(match.spatial, clause);
        const bool is_filter = qual->is_respelled || clause->security_level < outermost_level;
        List*& checks = !qual->is_lossy ? match.plan.settled_clauses
                        : is_filter     ? match.filter
                                        : match.plan.rechecks;
        checks = lappend(checks, clause->clause);
    }
    if (const IndexQual* implied = IndexQual::join(IndexQual::Kind::kAnd, respelled))
        quals = append(quals, IndexQual::join(IndexQual::Kind::kCandidates, make_list(implied)));
    match.plan.qual = IndexQual::join(IndexQual::Kind::kAnd, quals);
    for (List* enforced : {match.leading, match.spatial, match.later}) {
        match.plan.clauses =
            list_concat(match.plan.clauses, extract_actual_clauses(enforced, false));
    }
    match.plan.settled_clauses =
        list_concat(extract_actual_clauses(list_concat_copy(match.leading, match.later), false),
                    match.plan.settled_clauses);
}

// An operator class may store another type than the column's, as name_ops does.
bool is_stored_as_it_is(const IndexOptInfo* index, int column) {
    return index->canreturn[column] &&
           (index->hypothetical || get_atttype(index->indexoid, column + 1) ==
                                       exprType(index_column_expression(index, column)));
}

// Decides whether the scan needs the heap, and whether it needs more of the index than the key.
void match_columns_read(RelOptInfo* rel, IndexMatch& match) {
    ScanPlan& plan = match.plan;
    Bitmapset* needed = nullptr;
    for (List* expressions : {rel->reltarget->exprs, match.filter, plan.rechecks}) {
        pull_varattnos(as_node(expressions), rel->relid, &needed);
    }
    const auto drop = [&](int column) {
        const int attribute = match.index->indexkeys[column];
        if (attribute == 0 || !is_stored_as_it_is(match.index, column)) return;
        needed = bms_del_member(needed, attribute - FirstLowInvalidHeapAttributeNumber);
    };
    drop(plan.key_column);
    const bool key_suffices = bms_is_empty(needed);
    for (int column = 0; column < match.index->ncolumns; ++column) drop(column);

    plan.is_index_only = enable_indexonlyscan && bms_is_empty(needed) && !plan.reorders() &&
                         plan.forms_rows() && plan.output != Output::kOutermost;
    plan.reads_index_tuples = match.later != NIL || (plan.is_index_only && !key_suffices);
}

}  // namespace

std::optional<IndexMatch> match_index(PlannerInfo* root, const KeyedIndex& keyed, List* clauses,
                                      Goal goal) {
    const auto& [index, key_column, key] = keyed;
    RelOptInfo* rel = index->rel;
    // An arm of an OR may imply the predicate, although the query as a whole does not.
    if (index->indpred != NIL && !index->predOK &&
        (goal.output != Output::kCandidates ||
         !predicate_implied_by(index->indpred, clauses, false))) {
        return std::nullopt;
    }
    IndexMatch match = {index, &key, {}};
    match.plan.index = index->indexoid;
    match.plan.key_column = key_column;

    match.plan.output = goal.output;
    if (goal.order != nullptr &&
        !(goal.output == Output::kRows ? match_distance(rel, key, goal.order, match.plan)
                                       : match_bucket(keyed, goal.order, match.plan))) {
        return std::nullopt;
    }
    for (int column = 0; column < match.plan.key_column; ++column) {
        if (match_leading_column(root, column, clauses, match)) continue;
        if (index->hypothetical) return std::nullopt;
        skip_through(column, match);
    }
    match_clauses(root, key, clauses, match);
    match.plan.format = key.format();
    if (goal.output == Output::kCandidates)
        match.filter = match.plan.rechecks = match.plan.settled_clauses = NIL;
    if ((match.plan.rechecks != NIL || match.plan.reorders()) && key.format().judges_sources())
        match.plan.source = reinterpret_cast<Expr*>(key.source());
    if (!is_worthwhile(match)) return std::nullopt;

    match_columns_read(rel, match);
    match.plan.hides_counts = has_hidden_rows(root, rel);
    return match;
}

List* sorted_distances(RelOptInfo* rel, PathKey* order) {
    const Oid of_numbers = lookup_type_cache(FLOAT8OID, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
    return order->pk_opfamily == of_numbers ? sorted_expressions(rel, order) : NIL;
}

bool has_hidden_rows(const PlannerInfo* root, const RelOptInfo* rel) {
    return root->simple_rte_array[rel->relid]->securityQuals != NIL ||
           (root->qual_security_level > 0 && rel->reloptkind != RELOPT_BASEREL) ||
           is_behind_barrier(root);
}

}  // namespace sfc::pg
