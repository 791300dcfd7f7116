// What the scan can answer. A dialect reads SQL function calls as operations on a key; an
// operation, given the values of its other arguments, yields a condition or a target for the core.
#pragma once

#include <optional>

#include "core/region/target.h"
#include "core/search/condition.h"
#include "pg/server/border.h"
#include "pg/server/list.h"

namespace sfc::pg {

// bind() gets arguments that are not null. It runs outside guarded(), once for each rescan, and
// its result is valid until the next call.
class Predicate {
  public:
    virtual ~Predicate() = default;
    virtual const Condition& bind(const Datum* arguments) = 0;
};

struct Origin {
    Target target;
    // For an inexact ordering: the most, in metres, that a row's distance differs from the
    // distance between the target and the row's own point.
    double error;
};

class Ordering {
  public:
    virtual ~Ordering() = default;
    // None if every distance is null.
    virtual std::optional<Origin> bind(const Datum* arguments) = 0;
};

// Every operation is strict, and yields null or false for a row whose key is null.
struct Operation {
    const char* name;  // unique; plans refer to the operation by it
    bool is_exact;     // the key alone settles the answer

    // One of these two is set. They get the argument expressions, and allocate in the current
    // memory context.
    Predicate* (*make_predicate)(List* arguments);
    Ordering* (*make_ordering)(List* arguments);

    // A predicate's likely size in steradians, when not all its arguments are constants.
    double (*likely_size)(List* arguments);
};

template <typename T>
Predicate* make_predicate(List* /*arguments*/) {
    return make_in<T>(CurrentMemoryContext);
}

// The likely size of a region of which nothing is known: that of a large city.
inline constexpr double kUnknownSize = 2e-5;
inline double size_unknown(List* /*arguments*/) { return kUnknownSize; }

// The size of a circle whose radius is `radius` units of `metres_per_unit`, if that is a constant.
double likely_circle_size(Node* radius, double metres_per_unit = 1);

struct Dialect;

// One way to read a call: as `operation` on `operand`, with its other `arguments` in order.
struct Reading {
    const Dialect* dialect;
    const Operation* operation;
    Node* operand;
    List* arguments;
};

struct Dialect {
    Span<const Operation> operations;

    // The Readings of a call of `function`, which is not built in.
    List* (*read)(Oid function, List* arguments);

    // Whether a key that is computed by `definition` tells where `operand` is. Null if the
    // operand must be the key itself.
    bool (*locates)(Node* definition, Node* operand);

    // The Reading that takes argument `position` as the operand.
    Reading* reading(const Operation& operation, List* arguments, int position) const;
};

// Called while the library loads.
void register_dialect(const Dialect& dialect);

// The Readings in every dialect; NIL unless `expression` calls a function that one of them knows.
List* read_expression(Node* expression);

const Operation& find_operation(const char* name);

// The functions and operators of the extension sfcindex.
extern const Dialect kCellDialect;

}  // namespace sfc::pg
