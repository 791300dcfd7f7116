// Offers the planner our scans.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// For a plain table or a leaf partition.
void add_scan_paths(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* entry);

}  // namespace sfc::pg
