// The executor's side of SfcBitmap.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace sfc::pg {

inline constexpr const char* kBitmapName = "SfcBitmap";

// For a CustomScan node whose qual has all the table's clauses. Each child is a scan of ours whose
// output is candidates, or one of the server's nodes that make a bitmap.
//
// Its custom_private has the steps, and a Boolean that hides counts from EXPLAIN. The steps are
// integers, one for each node of the tree, with a node before its parts: 0 for the next child, n
// for the OR of n parts, and -n for their AND.
extern const CustomScanMethods kBitmapMethods;

}  // namespace sfc::pg
