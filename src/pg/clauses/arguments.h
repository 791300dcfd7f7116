// Expressions that are evaluated once for each rescan.
#pragma once

#include <algorithm>

#include "pg/server/list.h"

extern "C" {
#include "executor/executor.h"
}

namespace sfc::pg {

class Arguments {
  public:
    Arguments() = default;
    Arguments(List* expressions, PlanState* node)
        : states_(ExecInitExprList(expressions, node)),
          values_(static_cast<Datum*>(palloc(list_length(states_) * sizeof(Datum)))),
          nulls_(static_cast<bool*>(palloc(list_length(states_) * sizeof(bool)))) {}

    void evaluate(ExprContext* context) {
        int i = 0;
        for (ExprState* state : Each<ExprState>(states_)) {
            values_[i] = ExecEvalExpr(state, context, &nulls_[i]);
            ++i;
        }
    }

    const Datum* values() const { return values_; }
    const bool* nulls() const { return nulls_; }
    bool has_null() const { return std::count(nulls_, nulls_ + list_length(states_), true) > 0; }

  private:
    List* states_ = NIL;
    Datum* values_ = nullptr;
    bool* nulls_ = nullptr;
};

}  // namespace sfc::pg
