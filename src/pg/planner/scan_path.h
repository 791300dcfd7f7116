// The path of one scan, and how it becomes a plan.
#pragma once

#include "pg/planner/cost.h"

namespace sfc::pg {

// The scan reads heap pages itself, so all the rows must be on those. WHERE CURRENT OF can only be
// run by a TID scan.
bool is_scannable(const RelOptInfo* rel, const RangeTblEntry* entry);

// For an index that has been matched with that goal.
Path* make_scan_path(IndexOptInfo* index, ParamPathInfo* parameters, Goal goal, int workers,
                     const ScanCost& cost);

}  // namespace sfc::pg
