// Lets the server combine an index of ours with the table's others, in a bitmap scan.
#pragma once

#include "pg/clauses/index_key.h"

namespace sfc::pg {

// `key` is that of column `key_column` of `index`.
void add_bitmap_paths(PlannerInfo* root, IndexOptInfo* index, int key_column, const IndexKey& key);

}  // namespace sfc::pg
