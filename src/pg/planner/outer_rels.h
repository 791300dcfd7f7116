// Which other tables a scan could take values from, as the inner side of a nested loop.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// A List of Relids: the sets of tables that could supply a region, or the values of the columns
// before `key_column`. The first is the least that the table needs, which is usually none.
List* useful_outer_rels(PlannerInfo* root, const IndexOptInfo* index, int key_column);

// How often a parameterized scan runs: as for the server's own, once for each row of the smallest
// table that it depends on.
double loop_count(PlannerInfo* root, const ParamPathInfo* parameters);

}  // namespace sfc::pg
