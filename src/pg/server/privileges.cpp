#include "pg/server/privileges.h"

#include "pg/server/compat.h"

extern "C" {
#include "optimizer/planmain.h"
}

namespace sfc::pg {
namespace {

bool is_denied(Oid function, void* root) {
    record_plan_function_dependency(static_cast<PlannerInfo*>(root), function);
    return compat::check_execute(function) != ACLCHECK_OK;
}

bool calls_a_denied_function(Node* node, void* root) {
    return node != nullptr && (check_functions_in_node(node, is_denied, root) ||
                               compat::any_child(node, calls_a_denied_function, root));
}

}  // namespace

// Server rule: the privilege is checked when an expression is compiled; see ExecInitFunc().
bool may_execute(PlannerInfo* root, Node* expression) {
    root->glob->dependsOnRole = true;
    return !calls_a_denied_function(expression, root);
}

}  // namespace sfc::pg
