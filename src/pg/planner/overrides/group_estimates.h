// How many groups GROUP BY sfc_parent(cell, level) makes.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "utils/selfuncs.h"
}

namespace sfc::pg {

// The server expects a function of a column to have as many values as the column, and so sees no
// gain in aggregating in parallel. While it plans such a grouping, this fills in `variable` with
// statistics that count the parents instead. Otherwise it returns false.
bool describe_grouped_column(PlannerInfo* root, const RangeTblEntry* table, AttrNumber column,
                             VariableStatData* variable);

}  // namespace sfc::pg
