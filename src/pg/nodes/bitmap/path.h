// Offers the planner scans that combine a search of keys with other searches.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// For a table that is scannable. It builds on the server's own paths, so call it before any path of
// ours can have pushed those out. The result is a List of paths, for add_path().
List* make_bitmap_paths(PlannerInfo* root, RelOptInfo* rel);

}  // namespace sfc::pg
