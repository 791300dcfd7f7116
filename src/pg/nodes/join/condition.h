// The call that a join searches its tree by, and which row gives it what.
#pragma once

#include "pg/clauses/index_qual.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// The expressions behind one row's CallValues.
struct CallSide {
    List* values = NIL;
    Node* distance = nullptr;

    // Those that are no plain column.
    List* computed() const;
};

struct JoinCondition {
    OperationId id;
    bool is_operand_built;
    CallSide probe;
    CallSide built;

    // None unless the clause is a call, each of whose arguments needs only one of the two sides.
    static std::optional<JoinCondition> of_clause(PlannerInfo* root, Node* clause, Relids probe,
                                                  Relids built);

    // None unless the expression is a distance from a column of `built` to something that needs no
    // table of this query.
    static std::optional<JoinCondition> of_ordering(PlannerInfo* root, Node* distance,
                                                    Relids built);

    // In the current memory context.
    PairJudge* make_judge() const;
};

}  // namespace sfc::pg
