// What share of a table's rows a spatial clause keeps.
#pragma once

#include <optional>

#include "pg/formula.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// For a formula on the expression `key`. None if its shape is a constant that cannot be bounded.
std::optional<Selectivity> formula_selectivity(PlannerInfo* root, Node* key,
                                               const Formula& formula);

// For a call of one of the extension's own predicates. `table` is the range-table index that the
// call restricts, or 0 if it may be any.
Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table);

}  // namespace sfc::pg
