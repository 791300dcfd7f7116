// SfcJoin as a path, which becomes a plan.
#pragma once

#include "pg/nodes/join/plan.h"

namespace sfc::pg {

// Without rows or costs. `qual` is to be the node's own.
Path* make_join_path(RelOptInfo* rel, const JoinPlan& plan, List* children, List* qual);

// The expressions of those RestrictInfos, in an order that is safe and then cheap.
List* in_order_of_testing(PlannerInfo* root, List* clauses);

}  // namespace sfc::pg
