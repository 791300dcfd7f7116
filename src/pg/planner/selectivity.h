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

struct QualEstimate {
    std::optional<Selectivity> share;  // none if its shape is a constant that cannot be bounded
    bool is_informed;                  // by statistics, and by the size of every region
};

// For a qual on the expression `key`.
QualEstimate estimate_qual(PlannerInfo* root, Node* key, const IndexQual& qual,
                           const KeyFormat& format);

// Whether estimates on `key` can be informed.
bool has_statistics(PlannerInfo* root, Node* key);

Selectivity share_outside_main_section(PlannerInfo* root, Node* key, const KeyFormat& format);

// How many buckets hold any of the `rows` values of `key` that pass `qual`. That may be empty, and
// keeps `share` of them.
double estimate_buckets(PlannerInfo* root, Node* key, const KeyFormat& format,
                        const BucketCall& bucket, const IndexQual& qual, double rows,
                        Selectivity share);

// For EXISTS and NOT EXISTS the planner wants the share of outer rows that have any match. For any
// other join, or none, this is `of_pairs`.
Selectivity share_for_join(PlannerInfo* root, const SpecialJoinInfo* join, Selectivity of_pairs);

// For a call of one of the extension's own predicates. `table` is the range-table index that the
// call restricts, or 0 if it may be any. `join` is null unless the call is a join's condition.
Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table,
                             const SpecialJoinInfo* join);

}  // namespace sfc::pg
