// The indexes of a table that hold keys. Each is looked at once for each plan.
#pragma once

#include "pg/clauses/index_key.h"

namespace sfc::pg {

struct KeyedIndex {
    IndexOptInfo* index;
    int key_column;  // from 0

    // Indexes on the same expression share it, and so match and estimate a clause once between
    // them.
    const IndexKey& key;

    // Null unless the index is a B-tree with a column of cells or keys.
    static const KeyedIndex* of(PlannerInfo* root, IndexOptInfo* index);
};

// The table's column or the expression that an index column holds.
Node* index_column_expression(const IndexOptInfo* index, int column);

bool is_path_of_ours(Path* path);

// Our nodes read heap pages themselves, so all the rows must be on those. WHERE CURRENT OF can only
// be run by a TID scan.
bool is_scannable(const RelOptInfo* rel, const RangeTblEntry* entry);

}  // namespace sfc::pg
