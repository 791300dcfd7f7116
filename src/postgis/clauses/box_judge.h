// Settles an operator on boxes from the start of a row, as PostGIS would.
#pragma once

#include "postgis/clauses/question.h"

namespace sfc::postgis {

// The question is on boxes, and the row is of its type. For use inside guarded().
Verdict judge_box(const Question& question, const StoredHeader& row);

}  // namespace sfc::postgis
