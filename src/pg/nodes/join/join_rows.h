// The rows that SfcJoin gives, before its own qual and its projection.
#pragma once

#include "pg/nodes/join/built_rows.h"
#include "pg/nodes/join/plan.h"

namespace sfc::pg {

// For EXPLAIN ANALYZE, over all rescans.
struct JoinCounts {
    std::size_t batches = 0;  // the most
    std::uint64_t builds = 0;
    std::uint64_t rechecks = 0;
};

// What the node makes once, for either kind of JoinRows.
struct JoinParts {
    const JoinPlan& plan;
    ScanState* node;
    JoinInput& probes;
    JoinInput& built;
    PairJudge& judge;
    BuiltRows& rows;
    ExprState* clause;
    ExprState* join_filter;
    JoinCounts& counts;
};

// Its functions run outside guarded(), in the memory of the query.
class JoinRows {
  public:
    virtual ~JoinRows() = default;

    // Fills the node's scan tuple; false at the end.
    virtual bool next() = 0;

    // Starts over, and returns whether it will read the built rows again. Unless they
    // `have_changed`, it need not.
    virtual bool restart(bool have_changed) = 0;

    // When no more rows are wanted.
    virtual void finish() = 0;
};

}  // namespace sfc::pg
