// Gives the planner our estimates for clauses whose functions are not ours, such as PostGIS's.
#pragma once

#include "pg/clauses/index_key.h"

namespace sfc::pg {

// For the table's rows, its paths so far, and its joins.
void publish_estimates(PlannerInfo* root, RelOptInfo* rel);

// For the rows of a parameterized path.
void correct_rows(const IndexKey& key, ParamPathInfo* parameters);

// PostGIS unpacks its whole histogram for each estimate, which is most of the time to plan a small
// query. True if the planner is now sizing this table, and publish_estimates() will replace every
// figure that it could get from the statistics of that column.
bool are_statistics_superseded(PlannerInfo* root, const RangeTblEntry* table, AttrNumber column);

}  // namespace sfc::pg
