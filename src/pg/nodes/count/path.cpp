#include "pg/nodes/count/path.h"

#include "pg/nodes/count/executor.h"
#include "pg/nodes/scan/path.h"
#include "pg/server/compat.h"

extern "C" {
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
}

namespace sfc::pg {
namespace {

struct Columns {
    Expr* bucket;             // null without groups
    Aggref* count = nullptr;  // once one is found
};

bool needs_other_columns(Node* node, void* context) {
    auto* columns = static_cast<Columns*>(context);
    if (node == nullptr || equal(node, columns->bucket)) return false;
    if (IsA(node, Aggref)) {
        Aggref* call = castNode(Aggref, node);
        if (columns->count == nullptr && call->aggfnoid == F_COUNT_ && call->aggfilter == nullptr)
            columns->count = call;
        return !equal(call, columns->count);
    }
    return IsA(node, Var) || IsA(node, PlaceHolderVar) || IsA(node, GroupingFunc) ||
           compat::any_child(node, needs_other_columns, context);
}

// Server rule: the targets and the qual of a CustomScan without a table are computed from the
// expressions in its custom_scan_tlist; see set_customscan_references().
Plan* plan_path(PlannerInfo* /*root*/, RelOptInfo* /*rel*/, CustomPath* path, List* targets,
                List* /*clauses*/, List* children) {
    CustomScan* node = makeNode(CustomScan);
    node->scan.plan.targetlist = targets;
    node->scan.plan.qual = nth<List>(path->custom_private, 1);
    for (Expr* column : Each<Expr>(nth<List>(path->custom_private, 0))) {
        const auto number = static_cast<AttrNumber>(list_length(node->custom_scan_tlist) + 1);
        node->custom_scan_tlist =
            lappend(node->custom_scan_tlist, makeTargetEntry(column, number, nullptr, false));
    }
    node->custom_plans = children;
    node->methods = &kCountMethods;
    return &node->scan.plan;
}

const CustomPathMethods kPathMethods = {kCountName, plan_path, nullptr};

Path* make_count_path(PlannerInfo* root, const CountOutput& output, Path* scan,
                      const Columns& columns, double groups) {
    CustomPath* custom = makeNode(CustomPath);
    custom->custom_paths = make_list(scan);
    custom->custom_private =
        make_list(columns.bucket != nullptr ? make_list(columns.count, columns.bucket)
                                            : make_list(columns.count),
                  output.having);
    custom->methods = &kPathMethods;
    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = output.rel;
    path->pathtarget = output.target;
    path->pathkeys = scan->pathkeys;
    path->parallel_safe = output.rel->consider_parallel && scan->parallel_safe;
    path->rows =
        clamp_row_est(groups * clauselist_selectivity(root, output.having, 0, JOIN_INNER, nullptr));
    path->startup_cost = (columns.bucket != nullptr ? scan->startup_cost : scan->total_cost) +
                         path->pathtarget->cost.startup;
    path->total_cost = scan->total_cost + path->pathtarget->cost.startup + groups * cpu_tuple_cost +
                       path->rows * path->pathtarget->cost.per_tuple;
    return path;
}

}  // namespace

Aggref* CountOutput::only_count(Expr* bucket) const {
    Columns columns = {bucket};
    return needs_other_columns(as_node(target->exprs), &columns) ||
                   needs_other_columns(as_node(having), &columns)
               ? nullptr
               : columns.count;
}

List* make_count_paths(PlannerInfo* root, RelOptInfo* rel, const CountOutput& output) {
    const Goal goal = {Output::kEntries, root->parse->groupClause != NIL
                                             ? nth<PathKey>(root->group_pathkeys, 0)
                                             : nullptr};
    List* paths = NIL;
    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        const KeyedIndex* keyed = KeyedIndex::of(root, index);
        if (keyed == nullptr || keyed->key.may_hold_any_bits()) continue;
        const std::optional<IndexMatch> match =
            match_index(root, *keyed, rel->baserestrictinfo, goal);
        if (!match || !is_scannable(rel, root->simple_rte_array[rel->relid])) continue;
        Expr* bucket = match->plan.bucket.expression;
        const Columns columns = {bucket, output.only_count(bucket)};
        if (columns.count == nullptr) continue;

        const std::optional<ScanCost> cost = ScanCost::estimate(root, *match, nullptr);
        if (!cost) continue;
        Path* scan = make_scan_path(index, nullptr, goal, 0, *cost);
        paths = lappend(paths, make_count_path(root, output, scan, columns, cost->buckets()));
    }
    return paths;
}

}  // namespace sfc::pg
