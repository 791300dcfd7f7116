#include "pg/clauses/reading.h"

#include "pg/clauses/call.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

using Kind = IndexQual::Kind;

// Within these, no product of a scale overflows or underflows by itself.
constexpr double kLeastFactor = 1e-30;
constexpr double kMostFactor = 1e30;

Respeller respeller;

struct Scaled {
    Node* measure;
    double factor = 1;
    bool is_bare = true;
};

// Takes off multiplications and divisions by positive constants.
Scaled unscaled(Node* expression) {
    Scaled scaled = {expression};
    while (IsA(scaled.measure, OpExpr)) {
        const auto [function, sides] = as_call(scaled.measure);
        if (function != F_FLOAT8MUL && function != F_FLOAT8DIV) break;
        const int constant_at = function == F_FLOAT8MUL && IsA(linitial(sides), Const) ? 0 : 1;
        const double constant = constant_number(nth<Node>(sides, constant_at)).value_or(0);
        const double factor =
            function == F_FLOAT8MUL ? scaled.factor * constant : scaled.factor / constant;
        if (!(factor >= kLeastFactor && factor <= kMostFactor)) break;
        scaled = {nth<Node>(sides, 1 - constant_at), factor, false};
    }
    return scaled;
}

// A reading for each argument that can be the operand. With a `limit`, the call is a distance that
// must be below that.
List* read_call(Kind kind, const Call& call, bool wants_ordering, std::optional<Scale> scale,
                Node* limit = nullptr) {
    List* readings = NIL;
    for (int position = 0; position < (kind == Kind::kAny ? 1 : 2); ++position) {
        const OperationId id = {call.function, position, limit != nullptr};
        const Operation* operation = id.find();
        if (operation == nullptr || operation->traits.is_ordering != wants_ordering ||
            operation->traits.is_respelled) {
            continue;
        }
        List* others = list_delete_nth_cell(list_copy(call.arguments), position);
        if (limit != nullptr) others = lappend(others, limit);
        readings = lappend(
            readings,
            palloc_copy(Reading{kind, id, nth<Node>(call.arguments, position), others, scale}));
    }
    return readings;
}

// `is_whole` if the limit is all that the clause says.
List* read_limit(Node* side, Node* limit, bool is_upper, bool is_strict, bool is_whole) {
    const Scaled scaled = unscaled(side);
    const Call call = as_call(scaled.measure);
    if (!OidIsValid(call.function)) return NIL;
    const Scale scale(scaled.factor);
    const bool is_plain = is_whole && is_upper && scaled.is_bare;
    List* readings = read_call(is_upper ? Kind::kCall : Kind::kUnless, call, false,
                               is_plain ? std::nullopt : std::optional(scale), limit);
    return readings != NIL ? readings
                           : respeller.read_limit({scaled.measure, limit, is_upper, is_strict,
                                                   scale, scaled.is_bare});
}

List* read_comparison(Oid function, Node* left, Node* right, bool is_whole) {
    if (function == F_FLOAT8EQ) {
        return list_concat(read_comparison(F_FLOAT8LE, left, right, false),
                           read_comparison(F_FLOAT8GE, left, right, false));
    }
    if (function == F_FLOAT8GT || function == F_FLOAT8GE) std::swap(left, right);
    const bool is_strict = is_whole && (function == F_FLOAT8LT || function == F_FLOAT8GT);
    return list_concat(read_limit(left, right, true, is_strict, is_whole),
                       read_limit(right, left, false, is_strict, is_whole));
}

bool compares_numbers(Oid function) {
    return function == F_FLOAT8LT || function == F_FLOAT8LE || function == F_FLOAT8EQ ||
           function == F_FLOAT8GE || function == F_FLOAT8GT;
}

template <typename Test>
bool any_part(Node* clause, Test test) {
    if (!is_andclause(clause) && !is_orclause(clause)) return test(clause);
    check_stack_depth();
    for (Node* part : Each<Node>(castNode(BoolExpr, clause)->args)) {
        if (any_part(part, test)) return true;
    }
    return false;
}

// For a clause that is no AND or OR. Most are a plain call, or an operator that means nothing to
// us.
bool calls_an_operation(Node* clause) {
    const Oid function = as_call(clause).function;
    const Operations operations = operations_of(function);
    const Operation* operation = operations[operations[0] != nullptr ? 0 : 1];
    if (operation != nullptr && !operation->traits.is_respelled) return true;
    if (IsA(clause, OpExpr) && !compares_numbers(function)) return false;
    return as_null_test(clause) != nullptr || readings_of_clause(clause) != NIL;
}

}  // namespace

void register_respeller(const Respeller& functions) { respeller = functions; }

List* readings_of_clause(Node* clause) {
    // "(distance, id) > (r, last)" needs the distance to be r or more.
    if (IsA(clause, RowCompareExpr)) {
        const RowCompareExpr* rows = castNode(RowCompareExpr, clause);
        const Oid function = get_opcode(linitial_oid(rows->opnos));
        return compares_numbers(function) ? read_comparison(function, nth<Node>(rows->largs, 0),
                                                            nth<Node>(rows->rargs, 0), false)
                                          : NIL;
    }
    const bool is_negated = is_notclause(clause);
    if (is_negated) clause = as_node(get_notclausearg(clause));
    const Call call = as_call(clause);
    if (!OidIsValid(call.function)) return NIL;
    if (IsA(clause, ScalarArrayOpExpr))
        return is_negated ? NIL : read_call(Kind::kAny, call, false, std::nullopt);
    if (compares_numbers(call.function) && !is_negated) {
        return read_comparison(call.function, nth<Node>(call.arguments, 0),
                               nth<Node>(call.arguments, 1), true);
    }
    List* readings = is_negated ? read_call(Kind::kUnless, call, false, Scale())
                                : read_call(Kind::kCall, call, false, std::nullopt);
    return readings != NIL || !IsA(clause, FuncExpr)
               ? readings
               : respeller.read_call(castNode(FuncExpr, clause), is_negated);
}

List* readings_of_ordering(Node* expression) {
    const Scaled scaled = unscaled(expression);
    const Call call = as_call(scaled.measure);
    if (!OidIsValid(call.function)) return NIL;
    const Scale scale(scaled.factor);
    List* readings =
        read_call(Kind::kCall, call, true, scaled.is_bare ? std::nullopt : std::optional(scale));
    return readings != NIL ? readings : respeller.read_ordering(scaled.measure, scale);
}

bool mentions_an_operation(Node* clause) { return any_part(clause, calls_an_operation); }

bool confines_rows(Node* clause) {
    return any_part(clause, [](Node* part) {
        for (const Reading* reading : Each<Reading>(readings_of_clause(part))) {
            if (reading->kind != Kind::kUnless) return true;
        }
        return false;
    });
}

const NullTest* as_null_test(Node* clause) {
    if (!IsA(clause, NullTest) || castNode(NullTest, clause)->argisrow) return nullptr;
    const Oid type = exprType(as_node(castNode(NullTest, clause)->arg));
    return type >= FirstNormalObjectId || type == POINTOID || type == BOXOID
               ? castNode(NullTest, clause)
               : nullptr;
}

}  // namespace sfc::pg
