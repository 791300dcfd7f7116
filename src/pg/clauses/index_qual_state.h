// An IndexQual in the executor: from the values of its arguments to what a search needs, and from a
// row to a verdict.
#pragma once

#include "pg/clauses/index_qual.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace sfc::pg {

// Its functions mean what those of a CallState do. Null arguments match no row.
class IndexQualState {
  public:
    // In the current memory context. `node` may be null if no argument has a subquery.
    static IndexQualState* make(const IndexQual& qual, const KeyFormat& format, PlanState* node);

    // Each evaluates the arguments in `context`, which may be null if they are all constants. The
    // condition is unbounded() itself for a single call that cannot bound its shape.
    virtual const Condition& bind_condition(ExprContext* context) = 0;
    virtual const Metric& bind_metric(ExprContext* /*context*/) { return Metric::unknown(); }

    virtual Verdict judge_row(const SourceRow& row, Verdict by_key) = 0;
    virtual Distance least_distance(const SourceRow& /*row*/) { return Distance(0); }
    virtual bool fails_at_nan() const { return false; }

  protected:
    ~IndexQualState() = default;
};

// The condition, in the current memory context. Null unless the qual is constant.
const Condition* bind_constants(const IndexQual& qual, const KeyFormat& format);

}  // namespace sfc::pg
