// Offers the planner SfcJoin.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// As set_join_pathlist_hook is called.
void add_join_paths(PlannerInfo* root, RelOptInfo* join, RelOptInfo* outer, RelOptInfo* inner,
                    JoinType type, const JoinPathExtraData& extra);

// For a table of a subquery that orders by the distance from a value of an outer query.
void add_nearest_join_path(PlannerInfo* root, RelOptInfo* rel);

}  // namespace sfc::pg
