// Estimates of "hour BETWEEN other.hour - 1 AND other.hour + 1". The server takes each half of such
// a band to keep a third of the rows, however narrow or wide it is.
#pragma once

#include "pg/server/list.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// By how much to multiply the server's estimate for `clauses`, which are RestrictInfos on `rel`. It
// is one if they hold no band whose width is known.
double correction_for_bands(PlannerInfo* root, const RelOptInfo* rel, List* clauses);

}  // namespace sfc::pg
