// Server rule: clause_selectivity() keeps its answer in the RestrictInfo, as norm_selec or, for an
// outer or semi join, as outer_selec, and gives that from then on. It does not for a join clause
// that it takes as a restriction. Nothing but the table's own paths, and the sizes of its parents,
// has used the table's size by the time of set_rel_pathlist_hook.
#include "pg/planner/overrides/row_estimates.h"

#include <algorithm>

#include "pg/planner/keyed_index.h"
#include "pg/planner/selectivity.h"
#include "pg/planner/workers.h"

extern "C" {
#include "access/sysattr.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
}

namespace sfc::pg {
namespace {

// Our estimate of the clause itself; none unless the key answers it lossily, and knows better than
// the clause's own function.
std::optional<Selectivity> better_estimate(const IndexKey& key, RestrictInfo* clause) {
    const IndexQual* qual = key.match(clause);
    if (qual == nullptr || !qual->is_lossy || qual->has_recheck_part) return std::nullopt;
    const QualEstimate& estimate = estimate_clause(key, clause);
    return estimate.is_informed ? estimate.share : std::nullopt;
}

RelOptInfo* parent_of(PlannerInfo* root, const RelOptInfo* rel) {
    if (rel->reloptkind != RELOPT_OTHER_MEMBER_REL) return nullptr;
    return find_base_rel(root, static_cast<int>(root->append_rel_array[rel->relid]->parent_relid));
}

const SpecialJoinInfo* join_of(const PlannerInfo* root, const RestrictInfo* clause) {
    for (const SpecialJoinInfo* join : Each<SpecialJoinInfo>(root->join_info_list)) {
        if (bms_overlap(clause->clause_relids, join->min_lefthand) &&
            bms_overlap(clause->clause_relids, join->min_righthand)) {
            return join;
        }
    }
    return nullptr;
}

// Tables are sized in turn, so the search goes on from where the last one ended.
//
// Server rule: a table has no rows until set_baserel_size_estimates() returns, and the query no
// total_table_pages until all have.
RelOptInfo* rel_being_sized(const PlannerInfo* root, const RangeTblEntry* table) {
    static int last_found = 0;
    if (root->total_table_pages != 0 || table->inh) return nullptr;
    for (int step = 0; step < root->simple_rel_array_size; ++step) {
        const int i = (last_found + step) % root->simple_rel_array_size;
        if (root->simple_rte_array[i] != table) continue;
        last_found = i;
        RelOptInfo* rel = root->simple_rel_array[i];
        return rel != nullptr && rel->rows == 0 ? rel : nullptr;
    }
    return nullptr;
}

// The key that is computed from the column. Null if the column is in any index as it is, whose
// paths would go by the server's estimates.
const IndexKey* only_key_on(PlannerInfo* root, const RelOptInfo* rel, AttrNumber column) {
    const IndexKey* found = nullptr;
    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        if (std::count(index->indexkeys, index->indexkeys + index->nkeycolumns, column) > 0)
            return nullptr;
        const KeyedIndex* keyed = found == nullptr ? KeyedIndex::of(root, index) : nullptr;
        Node* source = keyed != nullptr ? keyed->key.source() : nullptr;
        if (source != nullptr && IsA(source, Var) && castNode(Var, source)->varattno == column)
            found = &keyed->key;
    }
    return found;
}

// Server rule: in the orclause of a RestrictInfo, each arm is a RestrictInfo or an AND of them, and
// the server estimates the OR from those; see make_sub_restrictinfos().
List* parts_of(const RestrictInfo* clause) {
    List* parts = NIL;
    for (Node* arm :
         Each<Node>(clause->orclause != nullptr ? castNode(BoolExpr, clause->orclause)->args : NIL))
        parts = is_andclause(arm) ? list_concat(parts, castNode(BoolExpr, arm)->args)
                                  : lappend(parts, arm);
    return parts;
}

// Whether publish_restrictions() will estimate all that the clauses say of the column.
bool answers_all(const IndexKey& key, List* clauses, AttrNumber column) {
    check_stack_depth();
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        Bitmapset* columns = nullptr;
        pull_varattnos(as_node(clause->clause), key.rel()->relid, &columns);
        if (!bms_is_member(column - FirstLowInvalidHeapAttributeNumber, columns)) continue;
        const IndexQual* qual = key.match(clause);
        const bool is_answered =
            qual == nullptr
                ? clause->orclause != nullptr && answers_all(key, parts_of(clause), column)
                : qual->is_lossy && !qual->has_recheck_part && !qual->has_null_test &&
                      !qual->is_respelled && qual->is_constant;
        if (!is_answered) return false;
    }
    return true;
}

bool answers_every_clause_on(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* table,
                             AttrNumber column) {
    const IndexKey* key = only_key_on(root, rel, column);
    return key != nullptr && rel->baserestrictinfo != NIL && is_scannable(rel, table) &&
           answers_all(*key, rel->baserestrictinfo, column) &&
           has_statistics(root, key->expression());
}

// For an OR that the key does not answer as a whole. Returns whether any part has a new estimate.
bool publish_parts(const IndexKey& key, RestrictInfo* clause) {
    check_stack_depth();
    if (clause->orclause == nullptr || key.match(clause) != nullptr) return false;
    bool has_changed = false;
    for (RestrictInfo* part : Each<RestrictInfo>(parts_of(clause))) {
        const std::optional<Selectivity> share = better_estimate(key, part);
        if (share) part->norm_selec = *share;
        has_changed |= share || publish_parts(key, part);
    }
    if (has_changed) clause->norm_selec = -1;
    return has_changed;
}

// Clients send a shape and its bounding box together, so the narrowest clause speaks for all.
void publish_restrictions(const IndexKey& key) {
    PlannerInfo* root = key.root();
    RelOptInfo* rel = key.rel();
    RestrictInfo* first = nullptr;
    bool has_new_parts = false;
    for (RestrictInfo* clause : Each<RestrictInfo>(rel->baserestrictinfo)) {
        has_new_parts |= publish_parts(key, clause);
        const std::optional<Selectivity> share = better_estimate(key, clause);
        if (!share) continue;
        clause->norm_selec = 1;
        if (first == nullptr) first = clause;
        first->norm_selec = std::min(first->norm_selec, *share);
    }
    if (first == nullptr && !has_new_parts) return;

    const double before = rel->rows;
    rel->rows = clamp_row_est(
        rel->tuples * clauselist_selectivity(root, rel->baserestrictinfo, 0, JOIN_INNER, nullptr));
    for (ParamPathInfo* parameters : Each<ParamPathInfo>(rel->ppilist))
        parameters->ppi_rows = get_parameterized_baserel_size(root, rel, parameters->ppi_clauses);
    for (List* paths : {rel->pathlist, rel->partial_pathlist}) {
        for (Path* path : Each<Path>(paths)) {
            path->rows = path->param_info != nullptr
                             ? path->param_info->ppi_rows
                             : clamp_row_est(rel->rows / processes_of(path));
        }
    }
    for (RelOptInfo* parent = parent_of(root, rel); parent != nullptr;
         parent = parent_of(root, parent))
        parent->rows = clamp_row_est(parent->rows + rel->rows - before);
}

// Server rule: a partition's join clauses are translations of its parent's, in the same order.
void publish_join(const IndexKey& key, int position, Selectivity share) {
    PlannerInfo* root = key.root();
    const int count = list_length(key.rel()->joininfo);
    for (const RelOptInfo* rel = key.rel(); rel != nullptr && list_length(rel->joininfo) == count;
         rel = parent_of(root, rel)) {
        auto* clause = nth<RestrictInfo>(rel->joininfo, position);
        clause->norm_selec = share;
        clause->outer_selec = share_for_join(root, join_of(root, clause), share);
    }
}

// What is known of the table that is being sized. The planner asks once for each arm of an OR.
struct Answers {
    const RelOptInfo* rel = nullptr;
    Bitmapset* asked = nullptr;  // columns
    Bitmapset* superseded = nullptr;
} answers;

}  // namespace

bool are_statistics_superseded(PlannerInfo* root, const RangeTblEntry* table, AttrNumber column) {
    RelOptInfo* rel = rel_being_sized(root, table);
    if (column <= 0 || rel == nullptr) return false;
    if (answers.rel != rel) {
        auto* forget = static_cast<MemoryContextCallback*>(palloc0(sizeof(MemoryContextCallback)));
        forget->func = [](void* /*argument*/) { answers = {}; };
        MemoryContextRegisterResetCallback(CurrentMemoryContext, forget);
        answers = {rel};
    }
    if (bms_is_member(column, answers.asked)) return bms_is_member(column, answers.superseded);
    const bool is_superseded = answers_every_clause_on(root, rel, table, column);
    if (answers.rel != rel) return is_superseded;
    answers.asked = bms_add_member(answers.asked, column);
    if (is_superseded) answers.superseded = bms_add_member(answers.superseded, column);
    return is_superseded;
}

void publish_estimates(PlannerInfo* root, RelOptInfo* rel) {
    List* published = NIL;
    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        const KeyedIndex* keyed = KeyedIndex::of(root, index);
        if (keyed == nullptr || list_member_ptr(published, &keyed->key)) continue;
        const IndexKey& key = keyed->key;
        published = append(published, &key);
        publish_restrictions(key);
        for (int i = 0; i < list_length(rel->joininfo); ++i) {
            if (const auto share = better_estimate(key, nth<RestrictInfo>(rel->joininfo, i)))
                publish_join(key, i, *share);
        }
    }
}

void correct_rows(const IndexKey& key, ParamPathInfo* parameters) {
    List* others = NIL;
    Selectivity share = 1;
    for (RestrictInfo* clause : Each<RestrictInfo>(parameters->ppi_clauses)) {
        if (const std::optional<Selectivity> own = better_estimate(key, clause)) {
            share = std::min(share, *own);
        } else {
            others = lappend(others, clause);
        }
    }
    if (list_length(others) == list_length(parameters->ppi_clauses)) return;
    share *= clauselist_selectivity(key.root(), others, static_cast<int>(key.rel()->relid),
                                    JOIN_INNER, nullptr);
    parameters->ppi_rows = clamp_row_est(key.rel()->rows * share);
}

}  // namespace sfc::pg
