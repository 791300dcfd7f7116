// The executor's side of SfcScan.
#pragma once

#include "pg/exec/buckets.h"
#include "pg/exec/row_source.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace sfc::pg {

// For a CustomScan node that a ScanPlan has been packed into.
extern const CustomScanMethods kScanMethods;

// The rest is for the node above a scan that forms no rows. It takes the place of
// ExecProcNode().

struct OpenScan {
    RowPipeline pipeline;
    Buckets& buckets;
    bool hides_counts;  // EXPLAIN must not tell how many entries it gave
};

OpenScan open_scan_of(PlanState* scan);

// Evaluates the arguments, and gives the condition to search for, which is null if every entry is
// wanted. None if no entry is.
std::optional<const Condition*> start_search(PlanState* scan);

// When no more entries are wanted.
void finish_search(PlanState* scan);

}  // namespace sfc::pg
