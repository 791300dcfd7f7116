#include "pg/hooks.h"

#include "pg/nodes/bitmap/executor.h"
#include "pg/nodes/bitmap/path.h"
#include "pg/nodes/count/executor.h"
#include "pg/nodes/count/offers.h"
#include "pg/nodes/join/path.h"
#include "pg/nodes/join/plan.h"
#include "pg/nodes/scan/executor.h"
#include "pg/nodes/scan/extent_offers.h"
#include "pg/nodes/scan/offers.h"
#include "pg/planner/keyed_index.h"
#include "pg/planner/overrides/group_estimates.h"
#include "pg/planner/overrides/pruning.h"
#include "pg/planner/overrides/row_estimates.h"

extern "C" {
#include "access/transam.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/plancat.h"
#include "optimizer/planner.h"
#include "utils/guc.h"
}

namespace sfc::pg {
namespace {

bool enable_scan = true;
bool enable_join = true;

set_rel_pathlist_hook_type next_pathlist_hook = nullptr;
set_join_pathlist_hook_type next_join_hook = nullptr;
create_upper_paths_hook_type next_upper_paths_hook = nullptr;
get_relation_info_hook_type next_relation_info_hook = nullptr;
get_relation_stats_hook_type next_statistics_hook = nullptr;

void add_table_paths(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* entry) {
    if (entry->inh) {
        prune_while_running(root, rel);
    } else if (rel->indexlist != NIL &&
               (has_spatial_clause(rel) || may_want_our_order(root, rel)) &&
               is_scannable(rel, entry)) {
        publish_estimates(root, rel);
        List* bitmaps = has_spatial_clause(rel) ? make_bitmap_paths(root, rel) : NIL;
        add_scan_paths(root, rel);
        for (Path* path : Each<Path>(bitmaps)) add_path(rel, path);
    }
    if (!entry->inh && rel->indexlist != NIL) add_extent_paths(root, rel);
}

// Server rule: set_rel_pathlist() calls this after it has made its own paths for the table, and
// before it gathers partial paths or picks the cheapest. Partitions come before their parent.
void on_pathlist(PlannerInfo* root, RelOptInfo* rel, Index table, RangeTblEntry* entry) {
    if (next_pathlist_hook != nullptr) next_pathlist_hook(root, rel, table, entry);
    if (!enable_scan || IS_DUMMY_REL(rel)) return;
    if (entry->rtekind == RTE_RELATION) add_table_paths(root, rel, entry);
    if (enable_join) add_nearest_join_path(root, rel);
}

void on_join(PlannerInfo* root, RelOptInfo* join, RelOptInfo* outer, RelOptInfo* inner,
             JoinType type, JoinPathExtraData* extra) {
    if (next_join_hook != nullptr) next_join_hook(root, join, outer, inner, type, extra);
    if (enable_scan && enable_join) add_join_paths(root, join, outer, inner, type, *extra);
}

void on_upper_paths(PlannerInfo* root, UpperRelationKind stage, RelOptInfo* input,
                    RelOptInfo* output, void* extra) {
    if (next_upper_paths_hook != nullptr) next_upper_paths_hook(root, stage, input, output, extra);
    if (enable_scan && stage == UPPERREL_GROUP_AGG)
        add_count_paths(root, input, output,
                        castNode(List, static_cast<GroupPathExtraData*>(extra)->havingQual));
}

void on_relation_info(PlannerInfo* root, Oid table, bool is_parent, RelOptInfo* rel) {
    if (next_relation_info_hook != nullptr) next_relation_info_hook(root, table, is_parent, rel);
    if (enable_scan && rel->reloptkind == RELOPT_OTHER_MEMBER_REL) prune_while_planning(root, rel);
}

bool on_statistics(PlannerInfo* root, RangeTblEntry* table, AttrNumber column,
                   VariableStatData* variable) {
    // With nothing filled in, this says that the column has no statistics.
    if (enable_scan && variable->vartype >= FirstNormalObjectId &&
        are_statistics_superseded(root, table, column))
        return true;
    return describe_grouped_column(root, table, column, variable) ||
           (next_statistics_hook != nullptr && next_statistics_hook(root, table, column, variable));
}

}  // namespace

void install_planner_hooks() {
    DefineCustomBoolVariable(
        "sfcindex.enable_scan",
        "Enables the planner's use of sfcindex's scans, joins and partition pruning.", nullptr,
        &enable_scan, true, PGC_USERSET, GUC_EXPLAIN, nullptr, nullptr, nullptr);
    DefineCustomBoolVariable(
        "sfcindex.enable_join", "Enables the planner's use of sfcindex's spatial joins.", nullptr,
        &enable_join, true, PGC_USERSET, GUC_EXPLAIN, nullptr, nullptr, nullptr);
    MarkGUCPrefixReserved("sfcindex");
    RegisterCustomScanMethods(&kScanMethods);
    RegisterCustomScanMethods(&kCountMethods);
    RegisterCustomScanMethods(&kBitmapMethods);
    RegisterCustomScanMethods(&kJoinMethods);
    next_join_hook = set_join_pathlist_hook;
    set_join_pathlist_hook = on_join;
    next_upper_paths_hook = create_upper_paths_hook;
    create_upper_paths_hook = on_upper_paths;
    next_pathlist_hook = set_rel_pathlist_hook;
    set_rel_pathlist_hook = on_pathlist;
    next_relation_info_hook = get_relation_info_hook;
    get_relation_info_hook = on_relation_info;
    next_statistics_hook = get_relation_stats_hook;
    get_relation_stats_hook = on_statistics;
}

}  // namespace sfc::pg
