// Server rule: clause_selectivity() keeps its answer in the RestrictInfo, as norm_selec or, for an
// outer or semi join, as outer_selec, and gives that from then on. It does not for a join clause
// that it takes as a restriction. Nothing but the table's own paths, and the sizes of its parents,
// has used the table's size by the time of set_rel_pathlist_hook.
#include "pg/planner/lossy_estimates.h"

#include <algorithm>

#include "pg/planner/scan_path.h"
#include "pg/planner/selectivity.h"

extern "C" {
#include "access/sysattr.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
}

namespace sfc::pg {
namespace {

// The most that a search of planar keys is taken to read when nothing is known of them.
constexpr Selectivity kMostGuessedShare = 0.01;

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

int position_in(const List* list, const void* item) {
    for (int i = 0; i < list_length(list); ++i) {
        if (list_nth(list, i) == item) return i;
    }
    return -1;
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

// Null if the column is in any index as it is, whose paths would go by the server's estimates.
const IndexOptInfo* only_index_on(const RelOptInfo* rel, AttrNumber column) {
    const IndexOptInfo* keyed = nullptr;
    for (const IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        if (std::count(index->indexkeys, index->indexkeys + index->nkeycolumns, column) > 0)
            return nullptr;
        if (keyed == nullptr && find_key_column(index)) keyed = index;
    }
    return keyed;
}

bool answers_every_clause_on(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* table,
                             AttrNumber column) {
    const IndexOptInfo* index = only_index_on(rel, column);
    if (index == nullptr || !is_scannable(rel, table)) return false;
    const IndexKey key(root, rel,
                       index_column_expression(index, find_key_column(index).value_or(0)));
    if (key.source() == nullptr || !IsA(key.source(), Var) ||
        castNode(Var, key.source())->varattno != column)
        return false;
    for (const RestrictInfo* clause : Each<RestrictInfo>(rel->baserestrictinfo)) {
        Bitmapset* columns = nullptr;
        pull_varattnos(as_node(clause->clause), rel->relid, &columns);
        if (!bms_is_member(column - FirstLowInvalidHeapAttributeNumber, columns)) continue;
        const IndexQual qual = key.match_clause(as_node(clause->clause));
        if (!qual.is_lossy() || qual.has_recheck_part() || !are_all_constants(qual.arguments))
            return false;
    }
    return rel->baserestrictinfo != NIL && has_statistics(root, key.expression());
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

struct LossyEstimates::Entry {
    RestrictInfo* clause;
    std::optional<Selectivity> share;  // none if the search is unbounded
    bool beats_server;                 // at estimating the clause itself
};

LossyEstimates::LossyEstimates(PlannerInfo* root, RelOptInfo* rel, const IndexKey& key)
    : root_(root), rel_(rel), key_(&key) {
    for (List* clauses : {rel->baserestrictinfo, rel->joininfo}) {
        for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
            if (const Entry* entry = estimate(clause))
                entries_ = lappend(entries_, const_cast<Entry*>(entry));
        }
    }
}

// Null unless the key answers the clause lossily.
const LossyEstimates::Entry* LossyEstimates::estimate(RestrictInfo* clause) const {
    const IndexQual qual = key_->match_clause(as_node(clause->clause));
    if (!qual.is_lossy()) return nullptr;
    const QualEstimate own = estimate_qual(root_, key_->expression(), qual, key_->format());
    Entry entry = {clause, own.share, own.share && own.is_informed && !qual.has_recheck_part()};
    // The plane has no size, so a share of it cannot be guessed from an area.
    if (own.share && !own.is_informed && key_->format().kind == KeyFormat::Kind::kPlane) {
        entry.share = std::min(kMostGuessedShare, clause_selectivity(root_, as_node(clause),
                                                                     static_cast<int>(rel_->relid),
                                                                     JOIN_INNER, nullptr));
    }
    return copy_to_heap(entry);
}

const LossyEstimates::Entry* LossyEstimates::find(const RestrictInfo* clause) const {
    for (const Entry* entry : Each<Entry>(entries_)) {
        if (entry->clause == clause) return entry;
    }
    return nullptr;
}

void LossyEstimates::publish() const {
    publish_restrictions();
    for (const Entry* entry : Each<Entry>(entries_)) {
        if (entry->beats_server && list_member_ptr(rel_->joininfo, entry->clause))
            publish_join(*entry);
    }
}

// Clients send a shape and its bounding box together, so the narrowest clause speaks for all.
void LossyEstimates::publish_restrictions() const {
    RestrictInfo* first = nullptr;
    for (const Entry* entry : Each<Entry>(entries_)) {
        if (!entry->beats_server || !list_member_ptr(rel_->baserestrictinfo, entry->clause))
            continue;
        entry->clause->norm_selec = 1;
        if (first == nullptr) first = entry->clause;
        first->norm_selec = std::min(first->norm_selec, entry->share.value_or(1));
    }
    if (first == nullptr) return;

    const double before = rel_->rows;
    rel_->rows = clamp_row_est(rel_->tuples * clauselist_selectivity(root_, rel_->baserestrictinfo,
                                                                     0, JOIN_INNER, nullptr));
    for (ParamPathInfo* parameters : Each<ParamPathInfo>(rel_->ppilist))
        parameters->ppi_rows = get_parameterized_baserel_size(root_, rel_, parameters->ppi_clauses);
    for (List* paths : {rel_->pathlist, rel_->partial_pathlist}) {
        for (Path* path : Each<Path>(paths)) {
            path->rows = path->param_info != nullptr
                             ? path->param_info->ppi_rows
                             : clamp_row_est(rel_->rows / processes_of(path));
        }
    }
    for (RelOptInfo* parent = parent_of(root_, rel_); parent != nullptr;
         parent = parent_of(root_, parent))
        parent->rows = clamp_row_est(parent->rows + rel_->rows - before);
}

// Server rule: a partition's join clauses are translations of its parent's, in the same order.
void LossyEstimates::publish_join(const Entry& entry) const {
    const int position = position_in(rel_->joininfo, entry.clause);
    const int count = list_length(rel_->joininfo);
    for (const RelOptInfo* rel = rel_; rel != nullptr && list_length(rel->joininfo) == count;
         rel = parent_of(root_, rel)) {
        auto* clause = nth<RestrictInfo>(rel->joininfo, position);
        clause->norm_selec = entry.share.value_or(1);
        clause->outer_selec = share_for_join(root_, join_of(root_, clause), clause->norm_selec);
    }
}

void LossyEstimates::correct_rows(ParamPathInfo* parameters) const {
    List* others = NIL;
    Selectivity share = 1;
    for (RestrictInfo* clause : Each<RestrictInfo>(parameters->ppi_clauses)) {
        const Entry* entry = find(clause);
        if (entry != nullptr && entry->beats_server) {
            share = std::min(share, entry->share.value_or(1));
        } else {
            others = lappend(others, clause);
        }
    }
    if (list_length(others) == list_length(parameters->ppi_clauses)) return;
    share *=
        clauselist_selectivity(root_, others, static_cast<int>(rel_->relid), JOIN_INNER, nullptr);
    parameters->ppi_rows = clamp_row_est(rel_->rows * share);
}

std::optional<Selectivity> LossyEstimates::share_of(List* clauses) const {
    List* exact = NIL;
    std::optional<Selectivity> lossy;
    for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        const Entry* entry = find(clause);
        if (entry == nullptr) entry = estimate(clause);
        if (entry == nullptr) {
            exact = lappend(exact, clause);
        } else if (entry->share) {
            lossy = std::min(lossy.value_or(1), *entry->share);
        }
    }
    if (exact == NIL) return lossy;
    // The planner has asked about each exact clause already, and kept the answers.
    return lossy.value_or(1) *
           clauselist_selectivity(root_, exact, static_cast<int>(rel_->relid), JOIN_INNER, nullptr);
}

}  // namespace sfc::pg
