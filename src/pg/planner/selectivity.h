// What share of a table's rows a spatial clause keeps.
#pragma once

#include <optional>

#include "pg/clauses/index_key.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// Whether `root` may be planning a part of a security barrier view. The view's owner may see the
// rows that it hides, but the user who reads the plan may not.
bool is_behind_barrier(const PlannerInfo* root);

// For a qual on the expression `key`.
QualEstimate estimate_qual(PlannerInfo* root, Node* key, const IndexQual& qual,
                           const KeyFormat& format);

// For a clause that the key matches. Each is estimated only once.
const QualEstimate& estimate_clause(const IndexKey& key, RestrictInfo* clause);

// The share of an index that a search for all of `clauses`, which the key matches, must read. None
// if it could skip no key.
std::optional<Selectivity> share_of_index(const IndexKey& key, List* clauses);

// Whether estimates on `key` can be informed.
bool has_statistics(PlannerInfo* root, Node* key);

Selectivity share_outside_main_section(const IndexKey& key);

// How many buckets hold any of the `rows` values of `key` that pass `qual`. That may be null, and
// keeps `share` of them.
double estimate_buckets(const IndexKey& key, const BucketCall& bucket, const IndexQual* qual,
                        double rows, Selectivity share);

// For EXISTS and NOT EXISTS the planner wants the share of outer rows that have any match. For any
// other join, or none, this is `of_pairs`.
Selectivity share_for_join(PlannerInfo* root, const SpecialJoinInfo* join, Selectivity of_pairs);

// For a call of one of the extension's own predicates. `table` is the range-table index that the
// call restricts, or 0 if it may be any. `join` is null unless the call is a join's condition.
Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table,
                             const SpecialJoinInfo* join);

}  // namespace sfc::pg
