// The executor's side of count(*), which takes its figures straight from the scan below it.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace sfc::pg {

inline constexpr const char* kCountName = "SfcCount";

// For a CustomScan node with one child, a scan whose output is entries. Its custom_scan_tlist is
// count(*) and then, if there are groups, the bucket. A partial count is the same number.
extern const CustomScanMethods kCountMethods;

}  // namespace sfc::pg
