#include "pg/nodes/join/custom_path.h"

extern "C" {
#include "optimizer/cost.h"
}

namespace sfc::pg {
namespace {

// Only the path is ever asked for these, and it is never copied or printed.
struct Offer {
    JoinPlan plan;
    List* qual;
    List* targets;  // of the relation, before any projection replaces them
};

Plan* plan_path(PlannerInfo* /*root*/, RelOptInfo* /*rel*/, CustomPath* path, List* targets,
                List* /*clauses*/, List* children) {
    const Offer* offer = nth<Offer>(path->custom_private, 0);
    CustomScan* node = offer->plan.pack(children, offer->targets, offer->qual);
    node->scan.plan.targetlist = targets;
    return &node->scan.plan;
}

const CustomPathMethods kPathMethods = {kJoinName, plan_path, nullptr};

}  // namespace

Path* make_join_path(RelOptInfo* rel, const JoinPlan& plan, List* children, List* qual) {
    CustomPath* custom = makeNode(CustomPath);
    custom->flags = CUSTOMPATH_SUPPORT_PROJECTION;
    custom->custom_paths = children;
    custom->custom_private = make_list(palloc_copy(Offer{plan, qual, rel->reltarget->exprs}));
    custom->methods = &kPathMethods;
    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = rel;
    path->pathtarget = rel->reltarget;
    path->parallel_safe = rel->consider_parallel;
    for (const Path* child : Each<Path>(children)) path->parallel_safe &= child->parallel_safe;
    return path;
}

// As order_qual_clauses() does. A pseudoconstant clause is tested like any other.
List* in_order_of_testing(PlannerInfo* root, List* clauses) {
    struct Item {
        Index security_level;
        Cost cost;
        int number;
    };
    const int count = list_length(clauses);
    auto* items = static_cast<Item*>(palloc(count * sizeof(Item)));
    for (int i = 0; i < count; ++i) {
        auto* clause = nth<RestrictInfo>(clauses, i);
        QualCost cost;
        cost_qual_eval_node(&cost, as_node(clause), root);
        items[i] = {clause->security_level, cost.per_tuple, i};
    }
    std::sort(items, items + count, [](const Item& a, const Item& b) {
        return std::tie(a.security_level, a.cost, a.number) <
               std::tie(b.security_level, b.cost, b.number);
    });
    List* ordered = NIL;
    for (int i = 0; i < count; ++i)
        ordered = lappend(ordered, nth<RestrictInfo>(clauses, items[i].number)->clause);
    return ordered;
}

}  // namespace sfc::pg
