// The path of one scan, and how it becomes a plan.
#pragma once

#include "pg/nodes/scan/cost.h"

namespace sfc::pg {

// For an index that has been matched with that goal.
Path* make_scan_path(IndexOptInfo* index, ParamPathInfo* parameters, Goal goal, int workers,
                     const ScanCost& cost);

}  // namespace sfc::pg
