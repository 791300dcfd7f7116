// What SfcJoin costs, in the planner's units.
#pragma once

#include "pg/nodes/join/plan.h"

namespace sfc::pg {

// To read all rows of `built` and pack their tree, and the number of batches that they take.
struct BuildCost {
    BuildCost(PlannerInfo* root, const Path* built, const CallSide& side);

    Cost cost;
    double batches;
};

// To find where a probe lies in a tree of so many rows.
Cost search_cost(PlannerInfo* root, double rows, const CallSide& probe);

// Sets the costs of `path`, whose rows are known. `share` of all pairs pass the plan's clause.
void set_join_costs(PlannerInfo* root, const JoinPlan& plan, const Path* probes, const Path* built,
                    Selectivity share, List* qual, Path* path);

// The least that it would really take to search an index of `searched` for each row of
// `other`; infinite if there is none. PostGIS declares costs far above what its functions take,
// which the planner charges those paths and not ours.
Cost real_cost_by_index(PlannerInfo* root, const RelOptInfo* searched, const RelOptInfo* other);

// Whether the rows of `built` should fit in memory, were there `rows` of them.
bool fits_in_memory(PlannerInfo* root, const Path* built, const CallSide& side, double rows);

}  // namespace sfc::pg
