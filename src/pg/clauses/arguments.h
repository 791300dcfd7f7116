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

    // `node` may be null if no expression has a subquery.
    Arguments(List* expressions, PlanState* node)
        : count_(list_length(expressions)),
          values_(static_cast<Datum*>(palloc(count_ * kBytesEach))),
          states_(reinterpret_cast<ExprState**>(values_ + count_)),
          nulls_(reinterpret_cast<bool*>(states_ + count_)) {
        for (int i = 0; i < count_; ++i) {
            auto* expression = nth<Expr>(expressions, i);
            const Const* known = IsA(expression, Const) ? castNode(Const, expression) : nullptr;
            states_[i] = known != nullptr ? nullptr : ExecInitExpr(expression, node);
            values_[i] = known != nullptr ? known->constvalue : 0;
            nulls_[i] = known == nullptr || known->constisnull;
        }
    }

    // `context` may be null if all are constants.
    void evaluate(ExprContext* context) {
        for (int i = 0; i < count_; ++i) {
            if (states_[i] != nullptr) values_[i] = ExecEvalExpr(states_[i], context, &nulls_[i]);
        }
    }

    const Datum* values() const { return values_; }
    bool has_null() const { return std::count(nulls_, nulls_ + count_, true) > 0; }

  private:
    static constexpr std::size_t kBytesEach = sizeof(Datum) + sizeof(void*) + sizeof(bool);

    int count_ = 0;
    Datum* values_ = nullptr;
    ExprState** states_ = nullptr;  // null for a constant
    bool* nulls_ = nullptr;
};

}  // namespace sfc::pg
