// Skips the range partitions that a region cannot touch.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// For constants. Call it when the planner has just made `rel`, if that is a partition.
void prune_while_planning(PlannerInfo* root, RelOptInfo* rel);

// For parameters. Call it when the paths of a partitioned table are complete.
void prune_while_running(PlannerInfo* root, RelOptInfo* rel);

}  // namespace sfc::pg
