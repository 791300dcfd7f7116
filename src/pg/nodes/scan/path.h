// The path of one scan, and how it becomes a plan.
#pragma once

#include "pg/nodes/scan/cost.h"

namespace sfc::pg {

// For an index that has been matched with that goal.
Path* make_scan_path(IndexOptInfo* index, ParamPathInfo* parameters, Goal goal, int workers,
                     const ScanCost& cost);

// For how many rows of one run, at least, a path that reads one table is charged its spatial
// clauses. A path of ours ends its custom_private with that number.
double tested_rows_of(Path* path);

}  // namespace sfc::pg
