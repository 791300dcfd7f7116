// Corrects how our paths compare with the server's own.
#pragma once

#include "pg/planner/keyed_index.h"

namespace sfc::pg {

// While a table has GiST beside an sfc_key, the queries that both answer go to the key. This lowers
// the costs of `ours`, a search of that index, to just below those of any path that does the same
// through GiST. GiST's are made from other estimates, and comparing the two would leave the choice
// to chance. `keys` is how many entries `ours` is expected to accept.
//
// Format 1 is far looser than GiST on tiny and on thin shapes. Where that shows, GiST is left to
// win.
void undercut_gist(Path* ours, const KeyedIndex& keyed, double keys);

// What to charge for the start of a nearest join on `rel` that costs us `own`. The server charges
// GiST far too little for that, so where we are really the quicker, we undercut it.
Cost undercut_nearest_by_gist(const RelOptInfo* rel, Cost own);

// The planner takes a sequential scan to meet matching rows evenly, and so to suit a LIMIT. In a
// table that follows the curve they lie together, after `share` of the other rows.
void delay_sequential_scan(RelOptInfo* rel, double share);

}  // namespace sfc::pg
