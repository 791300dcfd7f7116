#include "pg/planner/outer_rels.h"

#include "pg/planner/keyed_index.h"

extern "C" {
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
}

namespace sfc::pg {
namespace {

// Each join clause can double the number of sets.
constexpr int kMostSets = 32;

// Any clause may turn out to compare a leading column.
List* movable_join_clauses(RelOptInfo* rel, bool has_leading_columns) {
    List* clauses = NIL;
    for (RestrictInfo* clause : Each<RestrictInfo>(rel->joininfo)) {
        if ((has_leading_columns || mentions_an_operation(as_node(clause->clause))) &&
            join_clause_is_movable_to(clause, rel)) {
            clauses = lappend(clauses, clause);
        }
    }
    return clauses;
}

bool is_the_column(PlannerInfo* /*root*/, RelOptInfo* /*rel*/, EquivalenceClass* /*equivalence*/,
                   EquivalenceMember* member, void* column) {
    return equal(without_relabeling(as_node(member->em_expr)), column);
}

// The planner keeps equalities as equivalence classes, not among the join clauses.
List* equalities_on_leading_columns(PlannerInfo* root, const IndexOptInfo* index, int key_column) {
    RelOptInfo* rel = index->rel;
    List* clauses = NIL;
    for (int column = 0; column < key_column && rel->has_eclass_joins; ++column) {
        Node* expression = without_relabeling(index_column_expression(index, column));
        clauses = list_concat(
            clauses, generate_implied_equalities_for_column(root, rel, is_the_column, expression,
                                                            rel->lateral_referencers));
    }
    return clauses;
}

bool has_set(List* sets, Relids wanted) {
    for (const Bitmapset* set : Each<Bitmapset>(sets)) {
        if (bms_equal(set, wanted)) return true;
    }
    return false;
}

// Adds the union of `more` with each set so far.
List* add_unions(List* sets, Relids more) {
    for (int i = 0, known = list_length(sets); i < known && list_length(sets) < kMostSets; ++i) {
        Relids wider = bms_union(nth<Bitmapset>(sets, i), more);
        if (!has_set(sets, wider)) sets = lappend(sets, wider);
    }
    return sets;
}

}  // namespace

double loop_count(PlannerInfo* root, const ParamPathInfo* parameters) {
    double fewest = 0;
    for (int i = -1;
         parameters != nullptr && (i = bms_next_member(parameters->ppi_req_outer, i)) >= 0;) {
        const RelOptInfo* outer =
            i < root->simple_rel_array_size ? root->simple_rel_array[i] : nullptr;
        if (outer != nullptr && outer->rows > 0 && (fewest == 0 || outer->rows < fewest))
            fewest = outer->rows;
    }
    return std::max(fewest, 1.0);
}

List* useful_outer_rels(PlannerInfo* root, const IndexOptInfo* index, int key_column) {
    RelOptInfo* rel = index->rel;
    List* clauses = list_concat(movable_join_clauses(rel, key_column > 0),
                                equalities_on_leading_columns(root, index, key_column));
    List* sets = make_list(rel->lateral_relids);
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses))
        sets = add_unions(sets, bms_difference(clause->clause_relids, rel->relids));
    return sets;
}

}  // namespace sfc::pg
