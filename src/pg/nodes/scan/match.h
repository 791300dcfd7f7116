// Sorts the clauses of a table into those that a scan of one index answers, and the rest.
#pragma once

#include <optional>

#include "pg/nodes/scan/plan.h"
#include "pg/planner/keyed_index.h"

namespace sfc::pg {

struct IndexMatch {
    IndexOptInfo* index;
    const IndexKey* key;
    ScanPlan plan;

    // The RestrictInfos that the index enforces.
    List* leading = NIL;  // equalities on the columns before the key
    List* spatial = NIL;  // what the plan's qual stands for
    List* later = NIL;    // comparisons that are made on the index tuple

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

// The expressions of the table's own columns that `order` sorts by, if it is a plain ORDER BY of
// numbers.
List* sorted_distances(RelOptInfo* rel, PathKey* order);

// Whether the table may have rows that the user must not learn of, not even by their number.
bool has_hidden_rows(const PlannerInfo* root, const RelOptInfo* rel);

}  // namespace sfc::pg
