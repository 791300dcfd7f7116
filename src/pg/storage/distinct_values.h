// The values that the first column of a B-tree has, found by one descent for each.
#pragma once

#include <optional>

#include "pg/server/border.h"

extern "C" {
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace sfc::pg {

struct DistinctValues {
    Span<Datum> values{};                // some may be those of dead rows only
    std::optional<std::size_t> null_at;  // the place of the one that stands for null: the last

    // In the current memory context.
    static DistinctValues of_first_column(Relation heap, Relation index, Snapshot snapshot);
};

}  // namespace sfc::pg
