// What share of a table's rows a spatial clause keeps.
#pragma once

#include <optional>

#include "pg/clauses/index_qual.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// Whether `root` may be planning a part of a security barrier view. The view's owner may see the
// rows that it hides, but the user who reads the plan may not.
bool is_behind_barrier(const PlannerInfo* root);

// For a qual on the expression `key`. None if its shape is a constant that cannot be bounded.
std::optional<Selectivity> qual_selectivity(PlannerInfo* root, Node* key, const IndexQual& qual,
                                            const KeyFormat& format);

// For a call of one of the extension's own predicates. `table` is the range-table index that the
// call restricts, or 0 if it may be any. `join` is null unless the call is a join's condition.
Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table,
                             const SpecialJoinInfo* join);

}  // namespace sfc::pg
