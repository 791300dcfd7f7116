// What EXPLAIN says about the scan.
#pragma once

#include "pg/nodes/scan/plan.h"
#include "pg/server/compat.h"
#include "pg/storage/counters.h"

namespace sfc::pg {

void explain_scan(const PlanState* node, const ScanPlan& plan, const Counters& counters,
                  List* ancestors, ExplainState* output);

}  // namespace sfc::pg
