#include "pg/nodes/count/offers.h"

#include "pg/nodes/count/partitions.h"
#include "pg/server/list.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
}

namespace sfc::pg {
namespace {

// To count fewer rows in the usual way takes less time than to plan another.
constexpr double kFewestRows = 100;

// A pseudoconstant clause would put a Result between the count and its scan.
bool may_be_counted(const PlannerInfo* root, const RelOptInfo* rel) {
    const Query* query = root->parse;
    const int groups = list_length(query->groupClause);
    return rel->reloptkind == RELOPT_BASEREL && query->hasAggs && query->groupingSets == NIL &&
           !root->hasPseudoConstantQuals && enable_indexscan && enable_indexonlyscan &&
           (groups == 0 ? rel->rows >= kFewestRows
                        : groups == 1 && list_length(root->group_pathkeys) == 1);
}

}  // namespace

void add_count_paths(PlannerInfo* root, RelOptInfo* rel, RelOptInfo* grouped, List* having) {
    if (!may_be_counted(root, rel) || IS_DUMMY_REL(rel)) return;
    const CountOutput output = {grouped, grouped->reltarget, having};
    List* paths = NIL;
    if (IS_PARTITIONED_REL(rel)) {
        paths = make_partitioned_count_paths(root, rel, output);
    } else if (!root->simple_rte_array[rel->relid]->inh) {
        paths = make_count_paths(root, rel, output);
    }
    for (Path* path : Each<Path>(paths)) add_path(grouped, path);
}

}  // namespace sfc::pg
