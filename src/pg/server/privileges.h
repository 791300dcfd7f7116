// Whether the planner may add calls of its own to a user's query.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// Whether the user has EXECUTE on every function that `expression` calls. A cached plan is made
// anew for another user, or after a GRANT or REVOKE on any of them.
bool may_execute(PlannerInfo* root, Node* expression);

}  // namespace sfc::pg
