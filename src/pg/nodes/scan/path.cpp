#include "pg/nodes/scan/path.h"

#include "pg/clauses/call.h"
#include "pg/nodes/scan/executor.h"
#include "pg/server/compat.h"

extern "C" {
#include "optimizer/tlist.h"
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

// A path remembers only its index and its goal. By the time it becomes a plan, its clauses may have
// been rewritten for a partition or put in a secure order, so they are matched afresh.
//
// Server rule: `clauses` has every restriction and join clause that the scan must enforce, with
// security policies ahead of whatever could leak; see create_scan_plan(). From 17 on they may be
// copies of those that the path was made from; see reparameterize_path_by_child().
Plan* plan_path(PlannerInfo* root, RelOptInfo* rel, CustomPath* path, List* targets, List* clauses,
                List* /*children*/) {
    auto* index = nth<IndexOptInfo>(path->custom_private, 0);
    const Goal goal = {static_cast<Output>(intVal(lsecond(path->custom_private))),
                       path->path.pathkeys == NIL ? nullptr : nth<PathKey>(path->path.pathkeys, 0)};
    std::optional<IndexMatch> match =
        match_index(root, *KeyedIndex::of(root, index), clauses, goal);
    if (!match) elog(ERROR, "index %u no longer matches its %s path", index->indexoid, kScanName);
    if (goal.output == Output::kOutermost) {
        const std::optional<ExtentCall> call = ExtentCall::wanted_of(root, rel);
        if (!call) elog(ERROR, "the query of a %s path no longer wants an extent", kScanName);
        match->plan.extent = *call;
    }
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

}  // namespace

Path* make_scan_path(IndexOptInfo* index, ParamPathInfo* parameters, Goal goal, int workers,
                     const ScanCost& cost) {
    RelOptInfo* rel = index->rel;
    CustomPath* custom = makeNode(CustomPath);
    custom->flags = CUSTOMPATH_SUPPORT_PROJECTION;
    custom->custom_private = make_list(index, makeInteger(static_cast<int>(goal.output)),
                                       number_constant(cost.tested_rows()));
    custom->methods = &kPathMethods;
    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = rel;
    path->pathtarget = goal.output == Output::kEntries || goal.output == Output::kCandidates
                           ? create_empty_pathtarget()
                           : rel->reltarget;
    path->param_info = parameters;
    path->pathkeys = goal.order == nullptr ? NIL : make_list(goal.order);
    path->parallel_safe = rel->consider_parallel;
    path->parallel_aware = workers > 0;
    path->parallel_workers = workers;
    cost.apply(path);
    return path;
}

double tested_rows_of(Path* path) {
    if (!is_path_of_ours(path)) return path->rows;
    const List* own = castNode(CustomPath, path)->custom_private;
    return constant_number(static_cast<Node*>(llast(own))).value_or(0);
}

}  // namespace sfc::pg
