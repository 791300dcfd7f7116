// The call that a join searches its tree by, and which row gives it what.
#pragma once

#include "pg/clauses/reading.h"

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

    // Makes each of those null for a row that fails `gates`, which may keep it from raising an
    // error.
    void compute_only_if(List* gates);
};

// Null unless a value is a plain column, which the join reads from its child's row.
const Var* as_plain_column(Node* value);

struct JoinCondition {
    OperationId id;
    bool is_operand_built;
    CallSide probe;
    CallSide built;

    // Set if the clause is spelled in another way. It must then be in the join's filter too.
    std::optional<Scale> scale;

    // None unless the clause can be read as a call, each of whose arguments needs only one of the
    // two sides. `beside` are RestrictInfos that a pair must pass too, and may complete the call.
    static std::optional<JoinCondition> of_clause(PlannerInfo* root, Node* clause, List* beside,
                                                  Relids probe, Relids built);

    // None unless the expression is a distance from a column of `built` to something that needs no
    // table of this query.
    static std::optional<JoinCondition> of_ordering(PlannerInfo* root, Node* distance,
                                                    Relids built);

    // In the current memory context.
    PairJudge* make_judge() const;
};

}  // namespace sfc::pg
