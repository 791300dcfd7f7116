// The path that counts the entries of one index, and how it becomes a plan.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// What is to be made of the counts.
struct CountOutput {
    RelOptInfo* rel;  // whose path it is
    PathTarget* target;
    List* having;

    // The call of count(*), if these need nothing of the rows but that and `bucket`, which may be
    // null. Otherwise null.
    Aggref* only_count(Expr* bucket) const;
};

// One for each index of the table `rel` that can give the output, in the query's groups.
List* make_count_paths(PlannerInfo* root, RelOptInfo* rel, const CountOutput& output);

}  // namespace sfc::pg
