// The calls of operations that an expression can be read as. These three rules hold for every
// operation, and a Respeller adds those that belong to one:
//
//     distance(a, b) <= r        is a call of the distance's `below`, and "= r" implies one
//     distance(a, b) / 1000      has the order of the distance, and a limit 1000 times as far
//     NOT call, distance > r     fail wherever the call, or the distance's `below`, is sure
#pragma once

#include "pg/clauses/index_qual.h"

namespace sfc::pg {

struct Reading {
    IndexQual::Kind kind;  // kCall, kAny or kUnless
    OperationId id;
    Node* operand;
    List* arguments;  // the others, in order

    // Set unless the expression is that very call.
    std::optional<Scale> scale = std::nullopt;
};

// Each is a List of Reading. A clause fails wherever one of its readings does.
List* readings_of_clause(Node* clause);
List* readings_of_ordering(Node* expression);

// "measure <= limit" or "measure >= limit", which a comparison of two float8 implies once the
// measure is multiplied by `scale`.
struct Limit {
    Node* measure;
    Node* limit;
    bool is_upper;
    bool is_strict;
    Scale scale;
    bool is_bare;  // the measure is not scaled at all
};

// Each function gives a List of Reading, which is NIL for an expression that it does not know.
struct Respeller {
    List* (*read_limit)(const Limit& limit);
    List* (*read_call)(const FuncExpr* call, bool is_negated);
    List* (*read_ordering)(Node* measure, Scale scale);
};

// Called while the library loads.
void register_respeller(const Respeller& functions);

// A quick test: whether the clause has any call of an operation in it.
bool mentions_an_operation(Node* clause);

// The same, but for a clause that says only where its rows are not.
bool confines_rows(Node* clause);

// Null unless the clause tests whether a value that could be a key's source is null.
const NullTest* as_null_test(Node* clause);

}  // namespace sfc::pg
