#include "pg/planner/paths.h"

#include "pg/planner/bitmap_paths.h"
#include "pg/planner/cost.h"
#include "pg/planner/index_match.h"
#include "pg/planner/outer_rels.h"
#include "pg/scan/scan_node.h"
#include "pg/server/compat.h"

extern "C" {
#include "access/table.h"
#include "access/tableam.h"
#include "optimizer/pathnode.h"
}

namespace sfc::pg {
namespace {

bool contains(Node* node, void* part) {
    return node != nullptr && (equal(node, part) || compat::any_child(node, contains, part));
}

// Whether the distance is in the query only to be sorted by, and no node but the scan will sort.
//
// Server rule: an outer query can read no junk column, nor count on its order; see
// convert_subquery_pathkeys().
bool is_unused(const PlannerInfo* root, const RelOptInfo* rel, Expr* distance) {
    const Query* query = root->parse;
    if (distance == nullptr || !bms_equal(rel->relids, root->all_baserels) ||
        list_length(query->sortClause) != 1 || query->limitOption == LIMIT_OPTION_WITH_TIES ||
        query->distinctClause != NIL || query->groupClause != NIL || query->groupingSets != NIL ||
        query->hasAggs || query->hasWindowFuncs || query->hasTargetSRFs) {
        return false;
    }
    for (TargetEntry* target : Each<TargetEntry>(root->processed_tlist)) {
        if (!target->resjunk && contains(as_node(target->expr), distance)) return false;
    }
    return true;
}

// A path remembers only its index. By the time it becomes a plan, its clauses may have been
// rewritten for a partition or put in a secure order, so they are matched afresh.
//
// Server rule: `clauses` has every restriction and join clause that the scan must enforce, with
// security policies ahead of whatever could leak; see create_scan_plan(). From 17 on they may be
// copies of those that the path was made from; see reparameterize_path_by_child().
Plan* plan_path(PlannerInfo* root, RelOptInfo* rel, CustomPath* path, List* targets, List* clauses,
                List* /*children*/) {
    auto* index = nth<IndexOptInfo>(path->custom_private, 0);
    PathKey* order = path->path.pathkeys == NIL ? nullptr : nth<PathKey>(path->path.pathkeys, 0);
    const int key_column = find_key_column(index).value_or(0);
    const IndexKey key(root, rel, index_column_expression(index, key_column));
    std::optional<IndexMatch> match = match_index(root, {index, key_column, key}, clauses, order);
    if (!match) elog(ERROR, "index %u no longer matches its %s path", index->indexoid, kScanName);
    match->plan.wants_fast_start = root->tuple_fraction > 0 || path->path.param_info != nullptr;
    match->plan.is_distance_unused = is_unused(root, rel, match->plan.distance);
    // The scans of hundreds of partitions may be under way at once, and buffers are few.
    match->plan.keeps_heap_pages = rel->reloptkind == RELOPT_BASEREL;

    CustomScan* scan = makeNode(CustomScan);
    scan->scan.plan.targetlist = targets;
    scan->scan.plan.qual = match->filter;
    scan->scan.scanrelid = rel->relid;
    scan->flags = path->flags;
    scan->methods = &kScanMethods;
    match->plan.pack(scan);
    return &scan->scan.plan;
}

const CustomPathMethods kPathMethods = {kScanName, plan_path, nullptr};

Path* make_path(RelOptInfo* rel, IndexOptInfo* index, ParamPathInfo* parameters, PathKey* order,
                int workers, const ScanCost& cost) {
    CustomPath* custom = makeNode(CustomPath);
    custom->flags = CUSTOMPATH_SUPPORT_PROJECTION;
    custom->custom_private = make_list(index);
    custom->methods = &kPathMethods;
    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = rel;
    path->pathtarget = rel->reltarget;
    path->param_info = parameters;
    path->pathkeys = order == nullptr ? NIL : make_list(order);
    path->parallel_safe = rel->consider_parallel;
    path->parallel_aware = workers > 0;
    path->parallel_workers = workers;
    cost.apply(path);
    return path;
}

// `outer` are the tables whose current rows the scan may take values from.
void offer(PlannerInfo* root, const KeyedIndex& keyed, const LossyEstimates& estimates,
           Relids outer, PathKey* order) {
    IndexOptInfo* index = keyed.index;
    RelOptInfo* rel = index->rel;
    ParamPathInfo* parameters = get_baserel_parampathinfo(root, rel, outer);
    List* clauses = parameters == nullptr
                        ? rel->baserestrictinfo
                        : list_concat_copy(rel->baserestrictinfo, parameters->ppi_clauses);
    const std::optional<IndexMatch> match = match_index(root, keyed, clauses, order);
    if (!match) return;
    if (parameters != nullptr) estimates.correct_rows(parameters);
    const std::optional<ScanCost> cost = ScanCost::estimate(root, *match, estimates, parameters);
    if (!cost) return;
    if (order == nullptr && parameters == nullptr) cost->delay_sequential_scan();
    add_path(rel, make_path(rel, index, parameters, order, 0, *cost));
    if (order != nullptr || parameters != nullptr || !rel->consider_parallel ||
        match->plan.has_groups())
        return;
    if (const int workers = cost->useful_workers(); workers > 0) {
        add_partial_path(rel, make_path(rel, index, nullptr, nullptr, workers, *cost));
    }
}

bool any_mentions_an_operation(List* clauses) {
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        if (mentions_an_operation(as_node(clause->clause))) return true;
    }
    return false;
}

// The first sort key of the query, if it may be a distance.
PathKey* wanted_order(const PlannerInfo* root) {
    if (root->query_pathkeys == NIL) return nullptr;
    auto* order = nth<PathKey>(root->query_pathkeys, 0);
    for (const EquivalenceMember* member : Each<EquivalenceMember>(order->pk_eclass->ec_members)) {
        if (!member->em_is_child && mentions_an_operation(as_node(member->em_expr))) return order;
    }
    return nullptr;
}

// The scan reads heap pages itself, and WHERE CURRENT OF can only be run by a TID scan.
bool is_scannable(const RelOptInfo* rel, const RangeTblEntry* entry) {
    for (const RestrictInfo* clause : Each<RestrictInfo>(rel->baserestrictinfo)) {
        if (IsA(clause->clause, CurrentOfExpr)) return false;
    }
    Relation table = table_open(entry->relid, NoLock);
    const bool is_heap = table->rd_tableam == GetHeapamTableAmRoutine();
    table_close(table, NoLock);
    return is_heap && entry->tablesample == nullptr;
}

}  // namespace

void add_scan_paths(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* entry) {
    if (rel->indexlist == NIL) return;
    const bool searches = any_mentions_an_operation(rel->baserestrictinfo) ||
                          any_mentions_an_operation(rel->joininfo);
    PathKey* order = wanted_order(root);
    if ((!searches && order == nullptr) || !is_scannable(rel, entry)) return;

    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        const std::optional<int> key_column = find_key_column(index);
        if (!key_column) continue;
        const IndexKey key(root, rel, index_column_expression(index, *key_column));
        const KeyedIndex keyed = {index, *key_column, key};
        const LossyEstimates estimates(root, rel, key);
        estimates.publish();
        if (order != nullptr) offer(root, keyed, estimates, rel->lateral_relids, order);
        if (!searches) continue;
        for (Relids outer : Each<Bitmapset>(useful_outer_rels(root, index, *key_column)))
            offer(root, keyed, estimates, outer, nullptr);
        add_bitmap_paths(root, index, *key_column, key);
    }
}

}  // namespace sfc::pg
