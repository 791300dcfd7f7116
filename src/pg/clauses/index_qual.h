// What a search on one key enforces: operations joined by AND and OR. The planner makes an
// IndexQual, a plan carries it, and the executor runs it as an IndexQualState.
#pragma once

#include "pg/clauses/operation.h"

namespace sfc::pg {

struct IndexQual {
    enum class Kind : std::uint8_t {
        kOperation,
        kAnd,
        kOr,
        kRecheck,  // a part of the clause that only the row can settle
    };

    // Lists of plain values, so that the server can copy it and send it to workers. The argument
    // expressions stand apart, in the order of the tree's leaves, for the planner to rewrite.
    List* tree = NIL;
    List* arguments = NIL;

    static IndexQual of(const Call& call);
    static IndexQual recheck();

    // `parts` is a List of IndexQual; empty if there are none.
    static IndexQual join(Kind kind, List* parts);

    bool empty() const { return tree == NIL; }
    bool is_lossy() const;

    // These are not for an empty one.
    Kind kind() const;
    const Operation& operation() const;
    List* parts() const;  // of IndexQual
};

// Lives in the memory context that it was made in.
class IndexQualState {
  public:
    IndexQualState(const IndexQual& qual, const KeyFormat& format);

    // Takes the value of every argument. The result is valid until the next call; it is
    // ConstantCondition::of(Verdict::kMaybe) for a single operation that cannot bound its shape.
    const Condition& bind(const Datum* values, const bool* nulls) const;

  private:
    int argument_count_;
    Predicate* predicate_ = nullptr;
    Junction* junction_ = nullptr;
    List* parts_ = NIL;
};

bool are_all_constants(List* arguments);

// The condition, if all the arguments are Consts, and otherwise null. It lives in the current
// memory context.
const Condition* bind_constants(const IndexQual& qual, const KeyFormat& format);

}  // namespace sfc::pg
