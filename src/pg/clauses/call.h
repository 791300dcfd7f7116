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

// "lesser < greater" or "lesser <= greater" between two float8, whichever way it is written.
struct Comparison {
    Node* lesser;
    Node* greater;
};

std::optional<Comparison> as_comparison(Oid function, List* sides);
std::optional<Comparison> as_comparison(Node* clause);

}  // namespace sfc::pg
