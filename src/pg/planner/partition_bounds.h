// What the bounds of a partition say of all its rows.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// Whether `rel` is scanned as a partition, and the clause is true of every row that it can hold.
bool is_implied_by_bounds(PlannerInfo* root, const RelOptInfo* rel, const RestrictInfo* clause);

}  // namespace sfc::pg
