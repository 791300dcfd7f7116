// The PairJudge of cells, and of the server's points and boxes. Their functions are quick, so it
// only gives boxes, and leaves every pair to the user's clause.
#pragma once

#include "pg/clauses/operation.h"

namespace sfc::pg {

// In the current memory context.
PairJudge* make_bounded_pairs(const Operation& operation, const PairForm& form);

// For CallState::bounds_of().
SpaceBox box_round(const Cap& cap);

}  // namespace sfc::pg
