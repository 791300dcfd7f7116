#include "pg/planner/partition_bounds.h"

#include <algorithm>

#include "pg/server/list.h"

extern "C" {
#include "access/table.h"
#include "access/transam.h"
#include "optimizer/appendinfo.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "rewrite/rewriteManip.h"
#include "utils/partcache.h"
}

namespace sfc::pg {
namespace {

// Conditions that hold for every row of the partition.
//
// Server rule: to write a range as a condition, get_qual_for_range() compares its ends as the
// current user, who may lack the privilege for an extension's operators. Below such a key, only the
// parent's own bounds are taken, which the planner has already.
List* bounds_of(PlannerInfo* root, const RelOptInfo* parent, AppendRelInfo* link) {
    const PartitionSchemeData* scheme = parent->part_scheme;
    if (std::any_of(scheme->partopfamily, scheme->partopfamily + scheme->partnatts,
                    [](Oid family) { return family >= FirstNormalObjectId; })) {
        return castNode(List,
                        adjust_appendrel_attrs(root, as_node(parent->partition_qual), 1, &link));
    }
    Relation table = table_open(root->simple_rte_array[link->child_relid]->relid, NoLock);
    Node* bounds = eval_const_expressions(nullptr, as_node(RelationGetPartitionQual(table)));
    table_close(table, NoLock);
    ChangeVarNodes(bounds, 1, static_cast<int>(link->child_relid), 0);
    return castNode(List, bounds);
}

}  // namespace

// Server rule: a change to the bounds, even to those of a default partition, invalidates the plan.
bool is_implied_by_bounds(PlannerInfo* root, const RelOptInfo* rel, const RestrictInfo* clause) {
    if (rel->reloptkind != RELOPT_OTHER_MEMBER_REL) return false;
    AppendRelInfo* link = root->append_rel_array[rel->relid];
    const RelOptInfo* parent = find_base_rel(root, static_cast<int>(link->parent_relid));
    return parent->part_scheme != nullptr && !contain_mutable_functions(as_node(clause->clause)) &&
           predicate_implied_by(make_list(clause->clause), bounds_of(root, parent, link), false);
}

}  // namespace sfc::pg
