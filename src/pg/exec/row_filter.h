// Decides whether a row that has been fetched is wanted. This is the one way to recheck a row.
#pragma once

#include "pg/clauses/index_qual_state.h"
#include "pg/storage/counters.h"

extern "C" {
#include "executor/executor.h"
}

namespace sfc::pg {

// A row first meets the filter, which has the security policies. If its key left any doubt, our own
// qual then looks at the value that the key was computed from. What is still in doubt after that
// goes to the recheck, which is the user's own clauses.
class RowFilter {
  public:
    // Each may be null.
    struct Tests {
        ExprState* filter;
        ExprState* source;
        IndexQualState* qual;
        ExprState* recheck;
        bool reads_every_row;  // the qual must see the source even if the key is sure
    };

    // It tests whatever row is in `slot`. Rows that the filter removes are counted for EXPLAIN in
    // `node`, unless that is null.
    RowFilter(const Tests& tests, TupleTableSlot* slot, ExprContext* context, PlanState* node,
              Counters& counters)
        : tests_(tests),
          judges_rows_(tests.source != nullptr && tests.qual != nullptr && tests.reads_every_row),
          slot_(slot),
          context_(context),
          node_(node),
          counters_(counters) {}

    // Whether a row whose key is sure passes without being read.
    bool trusts_keys() const { return tests_.filter == nullptr && !judges_rows_; }

    bool passes(bool is_key_in_doubt) {
        return (!is_key_in_doubt && trusts_keys()) || run_tests(is_key_in_doubt);
    }

    // Whether rows are judged by their sources, and that of this row unless it is null.
    bool has_source() const { return tests_.source != nullptr; }
    std::optional<SourceRow> source();

    NullableDatum evaluate(ExprState* expression);

    ExprContext* context() const { return context_; }

  private:
    bool run_tests(bool is_key_in_doubt);

    Tests tests_;
    bool judges_rows_;
    TupleTableSlot* slot_;
    ExprContext* context_;
    PlanState* node_;
    Counters& counters_;
};

}  // namespace sfc::pg
