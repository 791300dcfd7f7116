#include "pg/planner/paths.h"

#include "pg/planner/bitmap_paths.h"
#include "pg/planner/gist_paths.h"
#include "pg/planner/outer_rels.h"
#include "pg/planner/scan_path.h"

extern "C" {
#include "access/transam.h"
#include "optimizer/pathnode.h"
}

namespace sfc::pg {
namespace {

// `outer` are the tables whose current rows the scan may take values from.
void offer(PlannerInfo* root, const KeyedIndex& keyed, const LossyEstimates& estimates,
           Relids outer, Goal goal) {
    IndexOptInfo* index = keyed.index;
    RelOptInfo* rel = index->rel;
    ParamPathInfo* parameters = get_baserel_parampathinfo(root, rel, outer);
    List* clauses = parameters == nullptr
                        ? rel->baserestrictinfo
                        : list_concat_copy(rel->baserestrictinfo, parameters->ppi_clauses);
    const std::optional<IndexMatch> match = match_index(root, keyed, clauses, goal);
    if (!match) return;
    if (parameters != nullptr) estimates.correct_rows(parameters);
    const std::optional<ScanCost> cost = ScanCost::estimate(root, *match, estimates, parameters);
    if (!cost) return;
    const bool is_plain = goal.order == nullptr && parameters == nullptr;
    if (is_plain) cost->delay_sequential_scan();
    Path* path = make_scan_path(index, parameters, goal, 0, *cost);
    undercut_gist(path, keyed, *match);
    add_path(rel, path);
    if (!is_plain || !rel->consider_parallel || match->plan.has_groups()) return;
    if (const int workers = cost->useful_workers(); workers > 0)
        add_partial_path(rel, make_scan_path(index, nullptr, goal, workers, *cost));
}

bool any_mentions_an_operation(List* clauses) {
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        if (mentions_an_operation(as_node(clause->clause))) return true;
    }
    return false;
}

// Whether the query wants no more than any one row for each value of its first sort key, and
// nothing but the scan of `rel` can reject that row.
bool wants_one_row_each(PlannerInfo* root, const RelOptInfo* rel) {
    const Query* query = root->parse;
    const Relids own = rel->top_parent_relids != nullptr ? rel->top_parent_relids : rel->relids;
    int table = 0;
    if (!bms_equal(own, root->all_baserels) || !bms_get_singleton_member(own, &table) ||
        root->simple_rte_array[table]->rtekind != RTE_RELATION || query->hasAggs ||
        query->hasWindowFuncs || query->hasTargetSRFs || query->groupingSets != NIL) {
        return false;
    }
    List* wanted = query->groupClause != NIL ? root->group_pathkeys : root->distinct_pathkeys;
    return list_length(wanted) == 1 && list_length(root->query_pathkeys) == 1 &&
           linitial(wanted) == linitial(root->query_pathkeys);
}

// What the query's first sort key may ask of a scan; none if it is nothing of ours.
std::optional<Goal> wanted_order(PlannerInfo* root, const RelOptInfo* rel) {
    if (root->query_pathkeys == NIL) return std::nullopt;
    auto* order = nth<PathKey>(root->query_pathkeys, 0);
    if (order->pk_opfamily >= FirstNormalObjectId)
        return Goal{wants_one_row_each(root, rel) ? Output::kFirstOfBucket : Output::kRowsInOrder,
                    order};
    for (const EquivalenceMember* member : Each<EquivalenceMember>(order->pk_eclass->ec_members)) {
        if (!member->em_is_child && mentions_an_operation(as_node(member->em_expr)))
            return Goal{Output::kRows, order};
    }
    return std::nullopt;
}

}  // namespace

void add_scan_paths(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* entry) {
    if (rel->indexlist == NIL) return;
    const bool searches = any_mentions_an_operation(rel->baserestrictinfo) ||
                          any_mentions_an_operation(rel->joininfo);
    const std::optional<Goal> order = wanted_order(root, rel);
    if ((!searches && !order) || !is_scannable(rel, entry)) return;

    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        const std::optional<int> key_column = find_key_column(index);
        if (!key_column) continue;
        const IndexKey key(root, rel, index_column_expression(index, *key_column));
        const KeyedIndex keyed = {index, *key_column, key};
        const LossyEstimates estimates(root, rel, key);
        estimates.publish();
        if (order) offer(root, keyed, estimates, rel->lateral_relids, *order);
        if (!searches) continue;
        for (Relids outer : Each<Bitmapset>(useful_outer_rels(root, index, *key_column)))
            offer(root, keyed, estimates, outer, {});
        add_bitmap_paths(root, index, *key_column, key);
    }
}

}  // namespace sfc::pg
