// While a table has GiST beside an sfc_key, the queries that both answer go to the key.
#pragma once

#include "pg/planner/index_match.h"

namespace sfc::pg {

// Lowers the costs of `ours` to just below those of any path that does the same through GiST.
// GiST's are made from other estimates, and comparing the two would leave the choice to chance.
void undercut_gist(Path* ours, const KeyedIndex& keyed, const IndexMatch& match);

}  // namespace sfc::pg
