// What a search on one key enforces: operations joined by AND and OR. The planner makes an
// IndexQual, a plan carries it, and the executor runs it as an IndexQualState.
#pragma once

#include "core/search/union.h"
#include "pg/clauses/operation.h"

namespace sfc::pg {

struct IndexQual {
    enum class Kind : std::uint8_t {
        kOperation,
        kAny,  // an operation with each element of its one argument, an array, joined by OR
        kAnd,
        kOr,
        kRecheck,  // a part of the clause that only the row can settle
        kUnless,   // passes over the keys that an operation is sure of; its clause stays a filter
    };

    // Lists of plain values, so that the server can copy it and send it to workers. The argument
    // expressions stand apart, in the order of the tree's leaves, for the planner to rewrite.
    List* tree = NIL;
    List* arguments = NIL;

    static IndexQual of(const Call& call, Kind kind = Kind::kOperation);
    static IndexQual recheck();

    // `parts` is a List of IndexQual; empty if there are none.
    static IndexQual join(Kind kind, List* parts);

    bool empty() const { return tree == NIL; }
    bool is_lossy() const;
    bool has_recheck_part() const;
    bool matches_empty() const;  // any operation of it does
    bool checks_source() const;  // likewise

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
    const Condition& bind(const Datum* values, const bool* nulls);

    // For the last bind().
    const SourceCheck& source_check() const { return source_check_; }
    Verdict judge_row(const SourceRow& row, Verdict by_key);

  private:
    const Condition& bind_parts(const Datum* values, const bool* nulls);
    const Condition& bind_elements(Datum array);

    Binding binding_;
    MemoryContext context_;
    IndexQual::Kind kind_;
    int argument_count_;
    bool has_null_argument_ = false;
    const Operation* operation_ = nullptr;
    List* predicates_ = NIL;  // one for an operation, and for an array as many as it has needed
    std::optional<Unless>* unless_ = nullptr;
    Union* union_ = nullptr;
    Junction* junction_ = nullptr;
    List* parts_ = NIL;
    SourceCheck source_check_;
};

bool are_all_constants(List* arguments);

// The condition, if all the arguments are Consts, and otherwise null. It lives in the current
// memory context.
const Condition* bind_constants(const IndexQual& qual, const KeyFormat& format);

}  // namespace sfc::pg
