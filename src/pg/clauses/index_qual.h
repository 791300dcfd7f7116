// What a search on one key enforces: calls of operations, joined by AND and OR. The planner makes
// an IndexQual, a plan carries it, and the executor runs it as an IndexQualState.
#pragma once

#include "pg/clauses/operation.h"

namespace sfc::pg {

// Names an operation in a way that a plan can carry.
struct OperationId {
    Oid function;
    int position;           // of the operand among the function's arguments, from 0
    bool is_below = false;  // it is the function's Operation::below

    // Null if the function is no such operation.
    const Operation* find() const;
};

struct QualEstimate {
    std::optional<double> share;  // of the rows; none if its shape is a constant without bounds
    bool is_informed;             // by statistics, and by the size of every region
};

// A tree that is never changed. Where a null pointer is allowed, it stands for no qual at all.
struct IndexQual {
    enum class Kind : std::uint8_t {
        kCall,
        kAny,     // a call with each element of its one argument, an array, joined by OR
        kUnless,  // passes over the keys that a call is sure of
        kAnd,
        kOr,
        kCandidates,  // its one part only rules rows out, and the clauses of that stay in the
                      // filter
        kIsNull,      // the source is null, and so is the key
        kIsNotNull,
        kRecheck,  // a part of the clause that only the row can settle
    };

    Kind kind;

    // For the first three kinds. The arguments are those other than the operand, in order.
    OperationId id = {};
    const Operation* operation = nullptr;
    List* arguments = NIL;
    const Spelling* spelling = nullptr;  // null if the clause is that very call

    List* parts = NIL;  // of IndexQual

    // Each of these six holds of an AND or an OR if it does of any part. The first three are the
    // operation's traits.
    bool is_lossy = false;
    bool matches_empty = false;
    bool reads_every_row = false;
    bool has_recheck_part = false;
    bool has_null_test = false;
    bool is_respelled = false;  // its yes means nothing, so it must be run within a kCandidates

    bool is_constant = true;  // every argument is a Const

    // The planner's, once it has asked for one.
    mutable std::optional<QualEstimate> estimate = std::nullopt;

    static const IndexQual* call(Kind kind, OperationId id, List* arguments,
                                 const Spelling* spelling = nullptr);

    // For the kinds that have neither arguments nor parts.
    static const IndexQual* bare(Kind kind);

    // Null if there are no parts. In an AND, calls that can be fused are.
    static const IndexQual* join(Kind kind, List* parts);

    // The same call with other arguments.
    const IndexQual* called_with(List* others) const { return call(kind, id, others, spelling); }

    bool is_fusable() const { return spelling != nullptr && operation->traits.is_fusable; }

    // Null unless both are calls, and one call can say what they both do.
    const IndexQual* fused_with(const IndexQual& other) const;

    // The arguments of all its calls.
    List* all_arguments() const;

    // A copy, with what `change` makes of each of those.
    template <typename Change>
    const IndexQual* with_arguments(Change change) const {
        check_stack_depth();
        if (operation == nullptr && parts == NIL) return this;
        List* changed = NIL;
        for (Node* argument : Each<Node>(arguments)) changed = lappend(changed, change(argument));
        for (const IndexQual* part : Each<IndexQual>(parts))
            changed = append(changed, part->with_arguments(change));
        return operation != nullptr ? called_with(changed) : join(kind, changed);
    }

    // As nested Lists of expressions, which the server can rewrite, copy and send to workers.
    static List* pack(const IndexQual* qual);
    static const IndexQual* unpack(List* packed);
};

}  // namespace sfc::pg
