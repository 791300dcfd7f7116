// What an index can answer. An operation is to this scan what a strategy is to an operator class:
// many functions and operators are calls of one.
#pragma once

#include <array>
#include <optional>

#include "core/search/metric.h"
#include "pg/clauses/key_format.h"
#include "pg/server/border.h"
#include "pg/server/list.h"

extern "C" {
#include "access/htup.h"
}

namespace sfc::pg {

// What must hold of the value that a key was computed from, or else the key's yes does not stand by
// itself. A key does not record its value's SRID, for one.
struct SourceCheck {
    int (*tag_of)(Datum source) = nullptr;  // null if nothing must hold
    int tag = 0;

    // The check that only the rows which pass both can pass.
    SourceCheck joined(const SourceCheck& other) const;
};

// The value that a row's key was computed from.
struct SourceRow {
    Datum value;
    HeapTupleHeader header;  // null if the row was not read from the heap
    ItemPointerData position;
};

// What the state of an operation is made for.
struct Binding {
    KeyFormat format;
    Oid argument_type;  // of its first argument, as the function takes it
};

// An operation in the executor: from the values of its arguments to what the search needs.
// bind() gets no null. It runs outside guarded(), once for each rescan, and its result is valid
// until the next call.
class Predicate {
  public:
    virtual ~Predicate() = default;
    virtual const Condition& bind(const Datum* arguments) = 0;
    virtual SourceCheck source_check() const { return {}; }

    // A last chance to spare the recheck, for a row that is in doubt or fails a SourceCheck.
    virtual Verdict judge_row(const SourceRow& /*row*/, Verdict by_key) { return by_key; }
};

class Ordering {
  public:
    virtual ~Ordering() = default;
    virtual const Metric& bind(const Datum* arguments) = 0;

    // A row that fails it has its distance evaluated, even if nothing needs that.
    virtual SourceCheck source_check() const { return {}; }
};

struct Radius {
    enum class Unit : std::uint8_t { kMetres, kPlanar };

    double length;
    Unit unit;
};

// None unless the expression is a constant that can be a radius.
std::optional<Radius> constant_radius(Node* length, Radius::Unit unit);

// Every operation is strict.
struct Operation {
    enum class Operand : std::uint8_t {
        kKey,     // it is called on the key itself
        kSource,  // it is called on what the key was computed from
    };

    const char* name;  // unique; plans refer to the operation by it
    Operand operand;
    bool is_lossy;  // the key alone does not always settle the answer

    // One of these two is set. They allocate in the current memory context.
    Predicate* (*make_predicate)(const Binding& binding);
    Ordering* (*make_ordering)(const Binding& binding);

    // Of a predicate: how far it is likely to reach, from argument expressions that are not all
    // constants. Null if that is never known.
    std::optional<Radius> (*likely_radius)(List* arguments) = nullptr;

    // Of a predicate: it may hold for an empty value, whose cell is null.
    bool matches_empty = false;

    // Of an ordering: the predicate that "distance < r" and "distance <= r" are calls of, with r as
    // one more argument. Null if there is none.
    const char* below = nullptr;

    // Of a predicate: on an sfc_key it has a SourceCheck, so no row passes unread.
    bool checks_source = false;

    // A State is constructed from the Binding, if it can be.
    template <typename State>
    static constexpr Operation predicate(const char* name, Operand operand,
                                         decltype(likely_radius) radius = nullptr) {
        return {name,    operand, operand == Operand::kSource, make<Predicate, State>,
                nullptr, radius};
    }

    template <typename State>
    static constexpr Operation ordering(const char* name, Operand operand,
                                        const char* below = nullptr) {
        return {
            name,  operand, operand == Operand::kSource, nullptr, make<Ordering, State>, nullptr,
            false, below};
    }

    template <typename Base, typename State>
    static Base* make(const Binding& binding) {
        if constexpr (std::is_constructible_v<State, Binding>) {
            return make_in<State>(CurrentMemoryContext, binding);
        } else {
            return make_in<State>(CurrentMemoryContext);
        }
    }
};

// An expression seen as `operation` on `operand`, with its other `arguments` in order.
struct Call {
    const Operation* operation;
    Node* operand;
    List* arguments;
    bool suits_cells = true;  // false if the operand may be larger than its cell says

    // A List of the Calls that take the first or the second argument as their operand, for each of
    // the two operations that is not null.
    static List* on_arguments(std::array<const char*, 2> operations, List* arguments);
};

// The Calls that a call of `function` can be seen as; NIL if it is not one of the caller's.
using CallMatcher = List* (*)(Oid function, List* arguments);

// Called while the library loads.
void register_operations(Span<const Operation> operations, CallMatcher matcher);

// The Calls that an expression can be seen as: often one for each of two arguments.
List* match_calls(Oid function, List* arguments);
List* match_calls(Node* expression);

const Operation& find_operation(const char* name);

// The functions and operators on sfc_cell.
void register_cell_operations();

// The server's own operators on point and box.
void register_geometric_operations();

}  // namespace sfc::pg
