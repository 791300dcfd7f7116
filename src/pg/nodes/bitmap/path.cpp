#include "pg/nodes/bitmap/path.h"

#include "pg/clauses/call.h"
#include "pg/nodes/bitmap/executor.h"
#include "pg/nodes/bitmap/source.h"
#include "pg/nodes/scan/cost.h"
#include "pg/planner/outer_rels.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/restrictinfo.h"
}

namespace sfc::pg {
namespace {

// Appends the tree to `steps`, as the executor wants it, and the paths of its leaves to `leaves`.
void flatten(const BitmapSource& source, List*& steps, List*& leaves) {
    check_stack_depth();
    const int count = list_length(source.parts);
    steps = lappend_int(steps, source.kind == BitmapSource::Kind::kAnd ? -count : count);
    if (source.path != nullptr) leaves = lappend(leaves, source.path);
    for (const BitmapSource* part : Each<BitmapSource>(source.parts)) flatten(*part, steps, leaves);
}

// Server rule: `clauses` has every restriction and join clause that the scan must enforce, with
// security policies ahead of whatever could leak; see create_scan_plan(). A BitmapHeapScan gets its
// bitmap from its one child, and only that is of use here.
Plan* plan_path(PlannerInfo* /*root*/, RelOptInfo* rel, CustomPath* path, List* targets,
                List* clauses, List* children) {
    CustomScan* node = makeNode(CustomScan);
    node->scan.plan.targetlist = targets;
    node->scan.plan.qual = extract_actual_clauses(clauses, false);
    node->scan.scanrelid = rel->relid;
    for (Plan* child : Each<Plan>(children)) {
        node->custom_plans =
            lappend(node->custom_plans, IsA(child, BitmapHeapScan) ? child->lefttree : child);
    }
    node->custom_private = path->custom_private;
    node->flags = path->flags;
    node->methods = &kBitmapMethods;
    return &node->scan.plan;
}

const CustomPathMethods kPathMethods = {kBitmapName, plan_path, nullptr};

Path* make_path(const BitmapContext& context, const BitmapSource& source) {
    CustomPath* custom = makeNode(CustomPath);
    custom->flags = CUSTOMPATH_SUPPORT_PROJECTION;
    List* steps = NIL;
    flatten(source, steps, custom->custom_paths);
    custom->custom_private =
        make_list(steps, makeBoolean(has_hidden_rows(context.root, context.rel)),
                  number_constant(source.share * context.rel->tuples * kRecheckedShare));
    custom->methods = &kPathMethods;
    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = context.rel;
    path->param_info = context.parameters;
    path->parallel_safe = context.rel->consider_parallel;
    context.set_costs(source, path);
    return path;
}

// For a partitionwise join, the server rewrites a path's clauses in terms of the other partition.
// It would not reach those of the arms.
bool may_be_rewritten(const RelOptInfo* rel, Relids outer) {
    return enable_partitionwise_join && IS_OTHER_REL(rel) && !bms_is_empty(outer);
}

}  // namespace

List* make_bitmap_paths(PlannerInfo* root, RelOptInfo* rel) {
    if (!enable_bitmapscan || list_length(rel->indexlist) < 2) return NIL;
    List* paths = NIL;
    for (Relids outer :
         Each<Bitmapset>(useful_outer_rels(root, nth<IndexOptInfo>(rel->indexlist, 0), 0))) {
        if (may_be_rewritten(rel, outer)) continue;
        const BitmapContext context(root, rel, get_baserel_parampathinfo(root, rel, outer));
        if (const BitmapSource* source = choose_source(context))
            paths = lappend(paths, make_path(context, *source));
    }
    return paths;
}

}  // namespace sfc::pg
