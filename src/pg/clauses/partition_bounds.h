// Key ranges that hold a formula's matches, computed while a query runs, for partition pruning.
#pragma once

#include "core/search/key_page.h"
#include "pg/clauses/formula.h"

extern "C" {
#include "nodes/primnodes.h"
}

namespace sfc::pg {

// A small region that lies on a seam of the curve falls into up to this many distant stretches.
inline constexpr int kPruningRanges = 4;

// An expression for the first (even `end`) or last (odd) key of range `end` / 2, which is null if
// fewer ranges are needed. Returns null if no such expression can be made.
Expr* make_partition_bound(int end, const Formula& formula, KeyLevel level, Oid cell_type);

}  // namespace sfc::pg
