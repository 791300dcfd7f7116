// Operations joined by AND and OR, in a form that plans can carry, and that form made runnable.
#pragma once

#include "core/search/condition.h"
#include "pg/clauses/operation.h"

namespace sfc::pg {

// `shape` is a tree of Lists. Each starts with a String: an operation's name, followed by the
// number of its arguments; "and" or "or", followed by the parts; or "unknown", for a part that
// only the row can settle. The argument expressions stand apart, in the order of the tree's
// leaves, because the planner has to rewrite them.
struct Formula {
    List* shape = NIL;
    List* arguments = NIL;
    bool is_exact = true;

    bool empty() const { return shape == NIL; }

    static Formula of(const Reading& reading);
    static Formula unknown();

    // `parts` is a List of Formula; empty if there are none.
    static Formula join(Junction::Kind kind, List* parts);
};

// Lives in the memory context that it was made in.
class BoundFormula {
  public:
    BoundFormula(List* shape, List* arguments);

    // Takes the value of every argument. The result is valid until the next call; it is
    // ConstantCondition::of(Verdict::kMaybe) for a single operation that cannot bound its shape.
    const Condition& bind(const Datum* values, const bool* nulls) const;

  private:
    BoundFormula(List* shape, List* arguments, int& next_argument);
    void build(List* shape, List* arguments, int& next_argument);

    Predicate* predicate_ = nullptr;
    int first_argument_ = 0;
    int end_argument_ = 0;
    Junction* junction_ = nullptr;
    List* parts_ = NIL;
};

bool are_all_constants(List* arguments);

// The condition, if all the arguments are Consts, and otherwise null. It lives in the current
// memory context.
const Condition* bind_constants(List* shape, List* arguments);

}  // namespace sfc::pg
