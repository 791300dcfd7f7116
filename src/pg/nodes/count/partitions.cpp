#include "pg/nodes/count/partitions.h"

#include <algorithm>

#include "pg/planner/keyed_index.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/planner.h"
#include "optimizer/prep.h"
#include "optimizer/tlist.h"
}

namespace sfc::pg {
namespace {

// Adds the partitions that hold rows and have not been pruned, at any depth.
List* with_leaves(List* leaves, RelOptInfo* rel) {
    check_stack_depth();
    if (IS_DUMMY_REL(rel)) return leaves;
    if (!IS_PARTITIONED_REL(rel)) return lappend(leaves, rel);
    for (int i = -1; (i = bms_next_member(rel->live_parts, i)) >= 0;)
        leaves = with_leaves(leaves, rel->part_rels[i]);
    return leaves;
}

bool has_keyed_index(PlannerInfo* root, const RelOptInfo* leaf) {
    for (IndexOptInfo* index : Each<IndexOptInfo>(leaf->indexlist)) {
        if (KeyedIndex::of(root, index) != nullptr) return true;
    }
    return false;
}

// The query's one group, as sortgrouprefs name it; zero if it has none.
Index group_label(const PlannerInfo* root) {
    List* groups = root->parse->groupClause;
    return groups != NIL ? nth<SortGroupClause>(groups, 0)->tleSortGroupRef : 0;
}

// What the query groups by, in terms of `rel`; null without groups.
//
// Server rule: apply_scanjoin_target_to_paths() has given a partitioned table, each partition and
// all their paths a target that computes it.
Expr* bucket_of(const PlannerInfo* root, const RelOptInfo* rel) {
    const Index label = group_label(root);
    if (label == 0) return nullptr;
    for (int i = 0; i < list_length(rel->reltarget->exprs); ++i) {
        if (get_pathtarget_sortgroupref(rel->reltarget, i) == label)
            return nth<Expr>(rel->reltarget->exprs, i);
    }
    elog(ERROR, "the target of relation %u lacks what the query groups by", rel->relid);
}

// The columns that `rel` passes up to the final aggregate.
//
// Server rule: that looks for a call which is equal to its own but for this mark; see
// convert_combining_aggrefs().
PathTarget* partial_target(PlannerInfo* root, const RelOptInfo* rel, const Aggref* count) {
    Aggref* partial = palloc_copy(*count);
    mark_partial_aggref(partial, AGGSPLIT_INITIAL_SERIAL);
    PathTarget* target = create_empty_pathtarget();
    add_column_to_pathtarget(target, &partial->xpr, 0);
    if (Expr* bucket = bucket_of(root, rel))
        add_column_to_pathtarget(target, bucket, group_label(root));
    set_pathtarget_cost_width(root, target);
    // The bucket is only passed on.
    target->cost = {};
    return target;
}

// The server's own Aggregate, which does the step `split` of the count.
Path* aggregate(PlannerInfo* root, const CountOutput& output, Path* input, AggSplit split,
                bool is_sorted, double groups) {
    AggClauseCosts costs = {};
    get_agg_clause_costs(root, split, &costs);
    List* clauses = root->parse->groupClause;
    const AggStrategy strategy = clauses == NIL ? AGG_PLAIN : is_sorted ? AGG_SORTED : AGG_HASHED;
    return &create_agg_path(root, output.rel, input, output.target, strategy, split, clauses,
                            output.having, &costs, groups)
                ->path;
}

CountOutput partial_output(PlannerInfo* root, RelOptInfo* leaf, const Aggref* count) {
    return {leaf, partial_target(root, leaf, count), NIL};
}

// The partial counts of one partition, from its rows.
Path* count_rows(PlannerInfo* root, RelOptInfo* leaf, const Aggref* count, double most_groups) {
    Path* rows = leaf->cheapest_total_path;
    const bool sorts = root->parse->groupClause != NIL && !enable_hashagg;
    if (sorts && !pathkeys_contained_in(root->group_pathkeys, rows->pathkeys))
        rows = &create_sort_path(root, leaf, rows, root->group_pathkeys, -1)->path;
    return aggregate(root, partial_output(root, leaf, count), rows, AGGSPLIT_INITIAL_SERIAL, sorts,
                     std::min(most_groups, rows->rows));
}

// The cheapest path to the partial counts of each leaf. NIL if no index can give any.
List* count_each(PlannerInfo* root, List* leaves, const Aggref* count) {
    List* offers = NIL;
    double most_groups = 0;  // the estimate from keys is far better than the server's
    for (RelOptInfo* leaf : Each<RelOptInfo>(leaves)) {
        CHECK_FOR_INTERRUPTS();
        List* paths = has_keyed_index(root, leaf)
                          ? make_count_paths(root, leaf, partial_output(root, leaf, count))
                          : NIL;
        offers = lappend(offers, paths);
        if (paths != NIL) most_groups = std::max(most_groups, nth<Path>(paths, 0)->rows);
    }
    if (most_groups == 0) return NIL;

    List* parts = NIL;
    for (int i = 0; i < list_length(leaves); ++i) {
        CHECK_FOR_INTERRUPTS();
        Path* cheapest = count_rows(root, nth<RelOptInfo>(leaves, i), count, most_groups);
        for (Path* path : Each<Path>(nth<List>(offers, i))) {
            if (compare_path_costs(path, cheapest, TOTAL_COST) < 0) cheapest = path;
        }
        parts = lappend(parts, cheapest);
    }
    return parts;
}

}  // namespace

// Server rule: an Append prunes while the query runs only if its relation is the partitioned table,
// and those of its children are the partitions; see make_partition_pruneinfo(). So these paths
// belong to those, although their targets differ, and are in the list of none of them.
List* make_partitioned_count_paths(PlannerInfo* root, RelOptInfo* rel, const CountOutput& output) {
    const Aggref* count = output.only_count(bucket_of(root, rel));
    if (count == nullptr || !grouping_is_hashable(root->parse->groupClause)) return NIL;
    List* parts = count_each(root, with_leaves(NIL, rel), count);
    bool uses_an_index = false;
    double most_groups = 1;
    for (const Path* part : Each<Path>(parts)) {
        uses_an_index |= IsA(part, CustomPath);
        most_groups = std::max(most_groups, part->rows);
    }
    if (!uses_an_index) return NIL;

    List* inputs = make_list(create_append_path(root, rel, parts, NIL, NIL, nullptr, 0, false, -1));
    if (root->parse->groupClause != NIL)
        inputs = lappend(inputs,
                         create_merge_append_path(root, rel, parts, root->group_pathkeys, nullptr));
    List* paths = NIL;
    for (Path* input : Each<Path>(inputs)) {
        input->pathtarget = partial_target(root, rel, count);
        // The partitions may all have the same buckets, or share none.
        const double groups = root->parse->groupClause != NIL ? (most_groups + input->rows) / 2 : 1;
        paths = lappend(paths, aggregate(root, output, input, AGGSPLIT_FINAL_DESERIAL,
                                         input->pathkeys != NIL, groups));
    }
    return paths;
}

}  // namespace sfc::pg
