// What EXPLAIN says about the scan.
#pragma once

#include "pg/scan/counters.h"
#include "pg/scan/scan_plan.h"
#include "pg/server/compat.h"

namespace sfc::pg {

void explain_scan(const PlanState* node, const ScanPlan& plan, const Counters& counters,
                  List* ancestors, ExplainState* output);

}  // namespace sfc::pg
