#include "pg/nodes/join/plan.h"

#include "pg/clauses/call.h"
#include "pg/server/compat.h"

extern "C" {
#include "nodes/makefuncs.h"
}

namespace sfc::pg {
namespace {

// The columns of a node's children, each a Var or a PlaceHolderVar.
//
// Server rule: from 16 on, these name the outer joins that may have made them null, so a column is
// written differently above and below one. All uses of it in a CustomScan must be written alike;
// see set_customscan_references(). The targets cannot change, so everything else follows them.
class Columns {
  public:
    explicit Columns(List* columns) : columns_(list_copy(columns)) {}

    List* list() const { return columns_; }

    // False if the targets write a column in two ways.
    bool follow(List* targets) { return !adopt(as_node(targets), this); }

    template <typename T>
    T* rewrite(T* expression) {
        return reinterpret_cast<T*>(replace(as_node(expression), this));
    }

  private:
    static bool is_same(const Node* a, const Node* b) {
        if (IsA(a, Var) && IsA(b, Var)) {
            const auto* one = reinterpret_cast<const Var*>(a);
            const auto* other = reinterpret_cast<const Var*>(b);
            return one->varno == other->varno && one->varattno == other->varattno;
        }
        return IsA(a, PlaceHolderVar) && IsA(b, PlaceHolderVar) &&
               reinterpret_cast<const PlaceHolderVar*>(a)->phid ==
                   reinterpret_cast<const PlaceHolderVar*>(b)->phid;
    }

    std::optional<int> find(const Node* node) const {
        for (int i = 0; (IsA(node, Var) || IsA(node, PlaceHolderVar)) && i < list_length(columns_);
             ++i) {
            if (is_same(nth<Node>(columns_, i), node)) return i;
        }
        return std::nullopt;
    }

    static bool adopt(Node* node, void* context) {
        auto* self = static_cast<Columns*>(context);
        if (node == nullptr) return false;
        const std::optional<int> place = self->find(node);
        if (!place) return compat::any_child(node, adopt, context);
        if (bms_is_member(*place, self->adopted_))
            return !equal(node, list_nth(self->columns_, *place));
        self->adopted_ = bms_add_member(self->adopted_, *place);
        lfirst(list_nth_cell(self->columns_, *place)) = node;
        return false;
    }

    static Node* replace(Node* node, void* context) {
        auto* self = static_cast<Columns*>(context);
        if (node == nullptr) return nullptr;
        const std::optional<int> place = self->find(node);
        return place ? static_cast<Node*>(copyObjectImpl(list_nth(self->columns_, *place)))
                     : compat::mutate_children(node, replace, context);
    }

    List* columns_;
    Bitmapset* adopted_ = nullptr;
};

}  // namespace

// Server rule: a ROWID_VAR, which stands for a row of any partition that is to be changed, means
// nothing in a custom_scan_tlist; see fix_scan_expr_mutator().
bool can_be_joined(List* paths, List* targets) {
    List* columns = NIL;
    for (const Path* path : Each<Path>(paths))
        columns = list_concat(columns, path->pathtarget->exprs);
    for (Node* column : Each<Node>(columns)) {
        if (IsA(column, Var) ? castNode(Var, column)->varno == ROWID_VAR
                             : !IsA(column, PlaceHolderVar))
            return false;
    }
    return Columns(columns).follow(targets);
}

CustomScan* JoinPlan::pack(List* children, List* targets, List* qual) const {
    List* all = NIL;
    for (const Plan* child : Each<Plan>(children)) {
        for (TargetEntry* entry : Each<TargetEntry>(child->targetlist))
            all = lappend(all, entry->expr);
    }
    Columns columns(all);
    columns.follow(targets);

    CustomScan* node = makeNode(CustomScan);
    for (Node* column : Each<Node>(columns.list())) {
        const auto number = static_cast<AttrNumber>(list_length(node->custom_scan_tlist) + 1);
        node->custom_scan_tlist = lappend(
            node->custom_scan_tlist,
            makeTargetEntry(static_cast<Expr*>(copyObjectImpl(column)), number, nullptr, false));
    }
    node->scan.plan.qual = columns.rewrite(qual);
    node->custom_exprs = columns.rewrite(make_list(clause, join_filter, condition.probe.values,
                                                   condition.probe.distance, condition.built.values,
                                                   condition.built.distance));
    List* numbers = NIL;
    for (const int number :
         {static_cast<int>(kind), static_cast<int>(condition.id.function), condition.id.position,
          int{condition.id.is_below}, int{condition.is_operand_built}, most_rows}) {
        numbers = lappend_int(numbers, number);
    }
    node->custom_private = make_list(
        numbers,
        number_constant(condition.scale ? std::optional(condition.scale->factor()) : std::nullopt));
    node->custom_plans = children;
    node->flags = CUSTOMPATH_SUPPORT_PROJECTION;
    node->methods = &kJoinMethods;
    return node;
}

JoinPlan JoinPlan::unpack(const CustomScan* node) {
    const auto number = [node](int i) {
        return list_nth_int(nth<List>(node->custom_private, 0), i);
    };
    const std::optional<double> factor = constant_number(nth<Node>(node->custom_private, 1));
    const List* expressions = node->custom_exprs;
    const auto side = [&](int i) {
        return CallSide{nth<List>(expressions, i), nth<Node>(expressions, i + 1)};
    };
    const OperationId id = {static_cast<Oid>(number(1)), number(2), number(3) != 0};
    return {static_cast<JoinKind>(number(0)),
            {id, number(4) != 0, side(2), side(4),
             factor ? std::optional(Scale(*factor)) : std::nullopt},
            nth<Expr>(expressions, 0),
            nth<List>(expressions, 1),
            number(5)};
}

}  // namespace sfc::pg
