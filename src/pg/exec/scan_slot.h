// Lets a CustomScan return rows straight from heap pages.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "access/tableam.h"
#include "executor/executor.h"
}

namespace sfc::pg {

// Server rule: ExecInitCustomScan() gives the scan a virtual slot, and compiles its expressions for
// that. Rows from the heap must keep their system columns and need not be copied, so start over.
// The projection is left for the caller to compile anew.
inline void use_heap_slot(ScanState* scan) {
    PlanState* node = &scan->ps;
    Relation heap = scan->ss_currentRelation;
    ExecInitScanTupleSlot(node->state, scan, RelationGetDescr(heap), table_slot_callbacks(heap));
    node->subPlan = NIL;
    node->qual = ExecInitQual(node->plan->qual, node);
}

}  // namespace sfc::pg
