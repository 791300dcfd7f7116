// The ways in which a clause can call a function.
#pragma once

#include <optional>

#include "pg/server/list.h"

extern "C" {
#include "nodes/primnodes.h"
}

namespace sfc::pg {

// A call of a function or an operator. That of "x op ANY (array)" is as if on one element.
struct Call {
    Oid function = InvalidOid;
    List* arguments = NIL;
};

// Its function is invalid if the expression is no call.
Call as_call(Node* expression);

// Whether the expression may be evaluated for a row twice, or never. A subquery may hide a volatile
// function.
bool is_repeatable(Node* expression);

// "CASE WHEN gates THEN value END". `gates` are expressions, and there is at least one.
Node* behind_gates(Node* value, List* gates);

// Null unless there is such an argument, and it is a constant that is not null.
const Const* constant_at(const List* arguments, int place);

// None unless the expression is a constant float8.
std::optional<double> constant_number(Node* expression);

// A constant float8, which is null if there is no value.
Const* number_constant(std::optional<double> value);

}  // namespace sfc::pg
