// The executor's side of the custom scan.
#pragma once

#include "pg/scan/bucket_rows.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace sfc::pg {

// For a CustomScan node that a ScanPlan has been packed into.
extern const CustomScanMethods kScanMethods;

// Takes the place of ExecProcNode() for such a node whose output is counts. Null at the end.
const RowCounts::Count* next_count(PlanState* scan);

}  // namespace sfc::pg
