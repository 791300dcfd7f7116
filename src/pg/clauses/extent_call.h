// An aggregate that gives the box round its values, in the plane. Only the outermost rows have any
// bearing on it, so a scan may leave out the others.
#pragma once

#include <optional>

#include "core/plane/rect.h"
#include "pg/server/list.h"

extern "C" {
#include "nodes/execnodes.h"
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// What one value adds to the aggregate.
struct RowBox {
    Rect box;          // empty if it adds nothing
    bool is_misfiled;  // its key was made from another box, which does not hold this one
};

struct ExtentAggregate {
    // The aggregate's transition function. InvalidOid if it is any other aggregate.
    Oid (*find_transition)(Oid aggregate);

    // For a value that is not null, and does not have the unbounded key.
    RowBox (*box_of)(FmgrInfo* transition, Datum value);
};

// Called while the library loads.
void register_extent_aggregate(const ExtentAggregate& aggregate);

struct ExtentCall {
    Expr* argument = nullptr;  // in terms of the table that is scanned
    Oid transition = InvalidOid;

    // None unless such a call is all that the query does with the rows of `rel`.
    static std::optional<ExtentCall> wanted_of(PlannerInfo* root, const RelOptInfo* rel);
};

// The call in the executor.
struct ExtentCallState {
    ExtentCallState() = default;
    ExtentCallState(const ExtentCall& call, PlanState* node);

    RowBox box_of(NullableDatum value);

    ExprState* argument = nullptr;
    FmgrInfo transition{};
};

}  // namespace sfc::pg
