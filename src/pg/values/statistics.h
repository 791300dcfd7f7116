// The statistics that ANALYZE gathers on a column or index expression of cells or keys.
//
// The usual hundred buckets cannot tell a city from the sea beside it, so one more slot holds a
// histogram twenty times as fine, over all sampled rows, common values included, and their
// Closeness.
#pragma once

#include "core/search/key_histogram.h"
#include "pg/server/server.h"

extern "C" {
#include "utils/selfuncs.h"
}

namespace sfc::pg {

// What is known of a key's values. All of it is a guess if there are no statistics, or if the
// user may not read every row of the column.
struct KeyStatistics {
    KeyHistogram histogram;  // its bounds are in the current memory context
    double null_share;
};

KeyStatistics key_statistics(VariableStatData& variable, const KeyLayout& layout);

// A few of the values that ANALYZE saw in a column of any type that sorts, evenly spread,
// as a List of Const. It keeps none that is wider than a kilobyte.
List* sampled_values(VariableStatData& variable);

}  // namespace sfc::pg
