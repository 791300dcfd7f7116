#include "pg/clauses/extent_call.h"

#include "pg/clauses/index_key.h"
#include "pg/server/compat.h"

extern "C" {
#include "access/transam.h"
#include "executor/executor.h"
#include "optimizer/appendinfo.h"
}

namespace sfc::pg {
namespace {

ExtentAggregate known_aggregate;

// Null unless the query has one aggregate of a user's, which takes one value from every row.
//
// Server rule: preprocess_aggrefs() has run before any table is planned. It lists equal calls as
// one, wherever they are, unless they are volatile.
const Aggref* only_aggregate(const PlannerInfo* root) {
    if (list_length(root->agginfos) != 1 || root->parse->groupClause != NIL ||
        root->parse->groupingSets != NIL || !root->parse->hasAggs) {
        return nullptr;
    }
    const Aggref* call = compat::first_call(nth<AggInfo>(root->agginfos, 0));
    return call->aggfnoid >= FirstNormalObjectId && list_length(call->args) == 1 &&
                   call->aggfilter == nullptr && call->aggdistinct == NIL && call->aggorder == NIL
               ? call
               : nullptr;
}

// `expression` is in terms of the topmost parent of `table`.
Node* in_terms_of(PlannerInfo* root, Index table, Node* expression) {
    AppendRelInfo* link =
        root->append_rel_array != nullptr ? root->append_rel_array[table] : nullptr;
    if (link == nullptr) return expression;
    return adjust_appendrel_attrs(root, in_terms_of(root, link->parent_relid, expression), 1,
                                  &link);
}

}  // namespace

void register_extent_aggregate(const ExtentAggregate& aggregate) { known_aggregate = aggregate; }

// With no other table in the query, nothing above the scan can reject a row.
std::optional<ExtentCall> ExtentCall::wanted_of(PlannerInfo* root, const RelOptInfo* rel) {
    const Aggref* call = only_aggregate(root);
    if (call == nullptr || !is_only_table(root, rel)) return std::nullopt;
    const Oid transition = known_aggregate.find_transition(call->aggfnoid);
    if (!OidIsValid(transition)) return std::nullopt;
    Node* argument = in_terms_of(root, rel->relid, as_node(nth<TargetEntry>(call->args, 0)->expr));
    return ExtentCall{reinterpret_cast<Expr*>(without_relabeling(argument)), transition};
}

ExtentCallState::ExtentCallState(const ExtentCall& call, PlanState* node)
    : argument(ExecInitExpr(call.argument, node)) {
    if (argument != nullptr) fmgr_info(call.transition, &transition);
}

RowBox ExtentCallState::box_of(NullableDatum value) {
    return value.isnull ? RowBox{} : known_aggregate.box_of(&transition, value.value);
}

}  // namespace sfc::pg
