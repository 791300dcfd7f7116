// Offers the planner count(*), alone or for each bucket, straight from an index.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// `grouped` is the result of aggregating `rel`, and `having` its conditions.
void add_count_paths(PlannerInfo* root, RelOptInfo* rel, RelOptInfo* grouped, List* having);

}  // namespace sfc::pg
