#include "pg/nodes/scan/offers.h"

#include "pg/nodes/scan/path.h"
#include "pg/planner/outer_rels.h"
#include "pg/planner/overrides/rival_paths.h"
#include "pg/planner/overrides/row_estimates.h"

extern "C" {
#include "access/transam.h"
#include "optimizer/pathnode.h"
}

namespace sfc::pg {
namespace {

// `outer` are the tables whose current rows the scan may take values from.
void offer(PlannerInfo* root, const KeyedIndex& keyed, Relids outer, Goal goal) {
    IndexOptInfo* index = keyed.index;
    RelOptInfo* rel = index->rel;
    ParamPathInfo* parameters = get_baserel_parampathinfo(root, rel, outer);
    List* clauses = parameters == nullptr
                        ? rel->baserestrictinfo
                        : list_concat_copy(rel->baserestrictinfo, parameters->ppi_clauses);
    const std::optional<IndexMatch> match = match_index(root, keyed, clauses, goal);
    if (!match) return;
    if (parameters != nullptr) correct_rows(keyed.key, parameters);
    const std::optional<ScanCost> cost = ScanCost::estimate(root, *match, parameters);
    if (!cost) return;
    const bool is_plain = goal.order == nullptr && parameters == nullptr;
    if (is_plain) delay_sequential_scan(rel, cost->share_before_first_match());
    Path* path = make_scan_path(index, parameters, goal, 0, *cost);
    // A search for each value of a leading column may well be slower than GiST.
    if (!match->plan.has_groups()) undercut_gist(path, keyed, cost->keys());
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
    int table = 0;
    if (!is_only_table(root, rel) || !bms_get_singleton_member(root->all_baserels, &table) ||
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
        if (!member->em_is_child && readings_of_ordering(as_node(member->em_expr)) != NIL)
            return Goal{Output::kRows, order};
    }
    return std::nullopt;
}

}  // namespace

bool has_spatial_clause(const RelOptInfo* rel) {
    return any_mentions_an_operation(rel->baserestrictinfo) ||
           any_mentions_an_operation(rel->joininfo);
}

bool may_want_our_order(PlannerInfo* root, const RelOptInfo* rel) {
    return wanted_order(root, rel).has_value();
}

void add_scan_paths(PlannerInfo* root, RelOptInfo* rel) {
    const bool searches = has_spatial_clause(rel);
    const std::optional<Goal> order = wanted_order(root, rel);
    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        const KeyedIndex* keyed = KeyedIndex::of(root, index);
        if (keyed == nullptr) continue;
        if (order) offer(root, *keyed, rel->lateral_relids, *order);
        if (!searches) continue;
        for (Relids outer : Each<Bitmapset>(useful_outer_rels(root, index, keyed->key_column)))
            offer(root, *keyed, outer, {});
    }
}

}  // namespace sfc::pg
