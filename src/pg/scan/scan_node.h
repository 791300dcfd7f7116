// The executor's side of the custom scan.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace sfc::pg {

// For a CustomScan node that a ScanPlan has been packed into.
extern const CustomScanMethods kScanMethods;

}  // namespace sfc::pg
