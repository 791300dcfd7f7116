// Offers the planner a scan of just the outermost rows, for a query that wants only their extent.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// For a table or a partition. The server puts its own Append and Aggregate above.
void add_extent_paths(PlannerInfo* root, RelOptInfo* rel);

}  // namespace sfc::pg
