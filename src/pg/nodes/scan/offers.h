// Offers the planner our scans.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// Quick tests of whether any path of ours could serve the table.
bool has_spatial_clause(const RelOptInfo* rel);
bool may_want_our_order(PlannerInfo* root, const RelOptInfo* rel);

// For a plain table or a leaf partition that is scannable.
void add_scan_paths(PlannerInfo* root, RelOptInfo* rel);

}  // namespace sfc::pg
