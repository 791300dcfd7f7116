// What an index can answer. An operation is to this scan what a strategy is to an operator class:
// many functions and operators are calls of one.
#pragma once

#include "core/search/metric.h"
#include "pg/clauses/key_format.h"
#include "pg/server/border.h"
#include "pg/server/list.h"

namespace sfc::pg {

// An operation in the executor: from the values of its arguments to what the search needs.
// bind() gets no null. It runs outside guarded(), once for each rescan, and its result is valid
// until the next call.
class Predicate {
  public:
    virtual ~Predicate() = default;
    virtual const Condition& bind(const Datum* arguments) = 0;
};

class Ordering {
  public:
    virtual ~Ordering() = default;
    virtual const Metric& bind(const Datum* arguments) = 0;
};

// Every operation is strict, and yields null or false for a row whose key is null.
struct Operation {
    enum class Operand : std::uint8_t {
        kKey,     // it is called on the key itself, which settles the answer
        kSource,  // it is called on what the key was computed from, and the key is lossy
    };

    const char* name;  // unique; plans refer to the operation by it
    Operand operand;

    // One of these two is set. They get the argument expressions, and allocate in the current
    // memory context.
    Predicate* (*make_predicate)(const KeyFormat& format, List* arguments);
    Ordering* (*make_ordering)(const KeyFormat& format, List* arguments);

    // A predicate's likely size in steradians, when not all its arguments are constants.
    double (*likely_size)(List* arguments);

    bool is_lossy() const { return operand == Operand::kSource; }
};

// For a Predicate or an Ordering that needs to know nothing in advance.
template <typename T,
          typename Base = std::conditional_t<std::is_base_of_v<Predicate, T>, Predicate, Ordering>>
Base* make_state(const KeyFormat& /*format*/, List* /*arguments*/) {
    return make_in<T>(CurrentMemoryContext);
}

// The likely size of a region of which nothing is known: that of a large city.
inline constexpr double kUnknownSize = 2e-5;
inline double size_unknown(List* /*arguments*/) { return kUnknownSize; }

// The size of a circle whose radius is `radius` units of `metres_per_unit`, if that is a constant.
double likely_circle_size(Node* radius, double metres_per_unit = 1);

// An expression seen as `operation` on `operand`, with its other `arguments` in order.
struct Call {
    const Operation* operation;
    Node* operand;
    List* arguments;

    // The one that takes argument `position` as its operand.
    static Call* on_argument(const char* operation, List* arguments, int position);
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

}  // namespace sfc::pg
