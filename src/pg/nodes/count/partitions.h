// Counts over a partitioned table. Each partition gives partial counts, and the server adds them
// up:
//
//     Finalize HashAggregate
//       ->  Append
//             ->  SfcCount
//                   ->  SfcScan on places_1
//             ->  Partial HashAggregate
//                   ->  Seq Scan on places_2, which lacks the index
#pragma once

#include "pg/nodes/count/path.h"

namespace sfc::pg {

// NIL unless some partition of `rel` is best counted from an index.
List* make_partitioned_count_paths(PlannerInfo* root, RelOptInfo* rel, const CountOutput& output);

}  // namespace sfc::pg
