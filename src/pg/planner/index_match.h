// Sorts the clauses of a table into those that a scan of one index answers, and the rest.
#pragma once

#include <optional>

#include "pg/clauses/index_key.h"
#include "pg/scan/scan_plan.h"

namespace sfc::pg {

// The first column of a B-tree that holds cells or keys, counted from 0; none if it has no such
// column.
std::optional<int> find_key_column(const IndexOptInfo* index);

// The table's column or the expression that an index column holds.
Node* index_column_expression(const IndexOptInfo* index, int column);

struct KeyedIndex {
    IndexOptInfo* index;
    int key_column;
    const IndexKey& key;
};

struct IndexMatch {
    IndexOptInfo* index;
    ScanPlan plan;

    // RestrictInfos, each in one list.
    List* leading = NIL;  // equalities on the columns before the key
    List* spatial = NIL;  // what the plan's qual stands for
    List* later = NIL;    // comparisons that are made on the index tuple
    List* other = NIL;

    List* filter = NIL;  // the expressions that every fetched row must still pass, in their order
};

// What a scan is to give.
struct Goal {
    Output output = Output::kRows;
    PathKey* order = nullptr;  // a distance for kRows, and otherwise a bucket
};

// `clauses` are RestrictInfos. None if the index cannot help.
std::optional<IndexMatch> match_index(PlannerInfo* root, const KeyedIndex& keyed, List* clauses,
                                      Goal goal);

}  // namespace sfc::pg
