// A run-time bound is a call of sfc_partition_bound(end, recipe, inputs...), or for sfc_key of
// sfc_key_bound. The first argument is of type internal, so that only the planner can make a call.
//
// The server evaluates the arguments of every call anew. So they are only the cheap leaves of the
// qual's argument expressions: parameters, columns of other tables and constants. The expressions
// above those are in the recipe, and are evaluated once each time that an input changes.
#include "pg/planner/key_bounds.h"

#include <array>
#include <string>
#include <vector>

#include "core/search/key_ranges.h"
#include "pg/clauses/index_qual_state.h"
#include "pg/server/catalog.h"
#include "pg/server/compat.h"
#include "pg/server/privileges.h"

extern "C" {
#include "access/stratnum.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// A small region that lies on a seam of the curve falls into up to this many distant stretches.
constexpr int kRunTimeRanges = 4;

// Constant ranges cost next to nothing, and more of them fit a region more closely.
constexpr int kConstantRanges = 12;

constexpr int kFixedArguments = 2;

// The items of a recipe. The serial number tells apart two clauses that differ only in constants.
enum RecipeItem : std::uint8_t { kSerial, kFormat, kQual };

// Up to `count` ranges of the main section, and then one for all the others, if there are any.
std::vector<KeyRange> ranges_for(const Condition& condition, KeyLayout layout, int count) {
    const Span<const Prefix> others = std::exchange(layout.others, {});
    std::vector<KeyRange> ranges = matching_ranges(condition, layout, count);
    if (others.size > 0)
        ranges.push_back({others[0].range().first, others[others.size - 1].range().last});
    return ranges;
}

// Appends `input` to the List at `inputs`, and returns a Param that stands for it.
Node* replace_input(Node* input, List** inputs) {
    Param* stand_in = makeNode(Param);
    stand_in->paramkind = PARAM_EXEC;
    stand_in->paramid = list_length(*inputs);
    stand_in->paramtype = exprType(input);
    stand_in->paramtypmod = exprTypmod(input);
    stand_in->paramcollid = exprCollation(input);
    stand_in->location = -1;
    *inputs = lappend(*inputs, input);
    return as_node(stand_in);
}

// An input is always evaluated. So it must not be taken from within a COALESCE or a CASE, say,
// which might have passed it over.
bool evaluates_all_children(const Node* node) {
    return IsA(node, Const) || IsA(node, List) || IsA(node, FuncExpr) || IsA(node, OpExpr) ||
           IsA(node, RelabelType) || IsA(node, CoerceViaIO) || IsA(node, ArrayExpr);
}

Node* replace_inputs(Node* node, void* inputs) {
    if (node == nullptr) return nullptr;
    return evaluates_all_children(node) ? compat::mutate_children(node, replace_inputs, inputs)
                                        : replace_input(node, static_cast<List**>(inputs));
}

// The ranges for the last inputs. All the calls of one clause in one query share it.
class RangeMemo {
  public:
    RangeMemo(MemoryContext query, const char* recipe) : query_(query), recipe_(recipe) {
        live().push_back(this);
    }
    ~RangeMemo() { live().erase(std::find(live().begin(), live().end(), this)); }

    static RangeMemo* for_call(FunctionCallInfo fcinfo);

    std::optional<Key> end(FunctionCallInfo fcinfo) {
        if (!has_same_inputs(fcinfo)) recompute(fcinfo);
        const std::size_t end = PG_GETARG_DATUM(0);
        if (end / 2 >= ranges_.size()) return std::nullopt;
        return end % 2 == 0 ? ranges_[end / 2].first : ranges_[end / 2].last;
    }

  private:
    struct Input {
        int16 length;
        bool by_value;
        bool is_constant;
    };

    static std::vector<RangeMemo*>& live() {
        static std::vector<RangeMemo*> memos;
        return memos;
    }

    void set_up(FunctionCallInfo fcinfo);
    bool has_same_inputs(FunctionCallInfo fcinfo) const;
    void recompute(FunctionCallInfo fcinfo);

    MemoryContext query_;
    std::string recipe_;
    KeyFormat format_;
    IndexQualState* qual_ = nullptr;
    ExprContext* context_ = nullptr;  // has copies of the inputs as its parameters
    std::array<Input, FUNC_MAX_ARGS> inputs_{};
    std::array<ParamExecData, FUNC_MAX_ARGS> values_{};
    bool is_valid_ = false;
    std::vector<KeyRange> ranges_;
};

RangeMemo* RangeMemo::for_call(FunctionCallInfo fcinfo) {
    MemoryContext query = fcinfo->flinfo->fn_mcxt;
    const char* recipe = TextDatumGetCString(PG_GETARG_DATUM(1));
    for (RangeMemo* memo : live()) {
        if (memo->query_ == query && memo->recipe_ == recipe) return memo;
    }
    MemoryContext caller = MemoryContextSwitchTo(query);
    auto* memo = make_in<RangeMemo>(query, query, recipe);
    memo->set_up(fcinfo);
    MemoryContextSwitchTo(caller);
    return memo;
}

void RangeMemo::set_up(FunctionCallInfo fcinfo) {
    const List* recipe = castNode(List, stringToNode(recipe_.c_str()));
    fix_opfuncids(nth<Node>(recipe, kQual));
    format_ = KeyFormat::unpack(intVal(list_nth(recipe, kFormat)));
    qual_ = IndexQualState::make(*IndexQual::unpack(nth<List>(recipe, kQual)), format_, nullptr);
    context_ = CreateStandaloneExprContext();
    context_->ecxt_param_exec_vals = values_.data();
    for (int i = 0; i < PG_NARGS() - kFixedArguments; ++i) {
        Node* input =
            nth<Node>(castNode(FuncExpr, fcinfo->flinfo->fn_expr)->args, kFixedArguments + i);
        get_typlenbyval(exprType(input), &inputs_[i].length, &inputs_[i].by_value);
        inputs_[i].is_constant = IsA(input, Const);
    }
}

bool RangeMemo::has_same_inputs(FunctionCallInfo fcinfo) const {
    for (int i = 0; is_valid_ && i < PG_NARGS() - kFixedArguments; ++i) {
        const NullableDatum& given = fcinfo->args[kFixedArguments + i];
        if (inputs_[i].is_constant) continue;
        if (given.isnull != values_[i].isnull) return false;
        if (!given.isnull &&
            !datumIsEqual(given.value, values_[i].value, inputs_[i].by_value, inputs_[i].length))
            return false;
    }
    return is_valid_;
}

void RangeMemo::recompute(FunctionCallInfo fcinfo) {
    is_valid_ = false;
    ResetExprContext(context_);
    MemoryContext caller = MemoryContextSwitchTo(context_->ecxt_per_tuple_memory);
    for (int i = 0; i < PG_NARGS() - kFixedArguments; ++i) {
        const NullableDatum& given = fcinfo->args[kFixedArguments + i];
        values_[i].isnull = given.isnull;
        values_[i].value = given.isnull || inputs_[i].is_constant
                               ? given.value
                               : datumCopy(given.value, inputs_[i].by_value, inputs_[i].length);
    }
    const Condition& condition = qual_->bind_condition(context_);
    guarded([&] { ranges_ = ranges_for(condition, format_.layout(), kRunTimeRanges); });
    MemoryContextSwitchTo(caller);
    is_valid_ = true;
}

// These two give their value, in a form that EXPLAIN can show in a few characters.
//
// Server rule: EXPLAIN fails on a Const of type internal, and shows only the first argument of a
// call that is marked as a cast.
Expr* make_internal(int value) {
    Const* number = makeConst(INT4OID, -1, InvalidOid, sizeof(int32), value, false, true);
    return &makeRelabelType(&number->xpr, INTERNALOID, -1, InvalidOid, COERCE_EXPLICIT_CAST)->xpr;
}

Expr* make_unshown_text(const char* text) {
    const auto constant = [](const char* value) {
        return makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(value), false, false);
    };
    return &makeFuncExpr(F_TEXTCAT, TEXTOID, make_list(constant(""), constant(text)), InvalidOid,
                         InvalidOid, COERCE_EXPLICIT_CAST)
                ->xpr;
}

// The recipe, and then the inputs.
List* make_bound_arguments(const IndexQual& qual, const KeyFormat& format, Param* extra_input) {
    static int serial = 0;
    List* inputs = NIL;
    const IndexQual* on_inputs = qual.with_arguments([&inputs](Node* argument) {
        return IsA(argument, Const) ? replace_input(argument, &inputs)
                                    : replace_inputs(argument, &inputs);
    });
    if (extra_input != nullptr) inputs = lappend(inputs, extra_input);
    serial = serial % PG_INT32_MAX + 1;
    const char* recipe = nodeToString(
        make_list(makeInteger(serial), makeInteger(format.pack()), IndexQual::pack(on_inputs)));
    return lcons(make_unshown_text(recipe), inputs);
}

// The ends of each range in turn; NIL if they cannot be had.
List* run_time_bounds(PlannerInfo* root, const IndexQual& qual, const KeyFormat& format, Oid type,
                      Param* extra_input) {
    const bool has_cells = !format.space().takes_any_value();
    const Oid function =
        find_own_function(has_cells ? "sfc_partition_bound" : "sfc_key_bound", type);
    List* arguments = make_bound_arguments(qual, format, extra_input);
    if (!OidIsValid(function) || list_length(arguments) >= FUNC_MAX_ARGS) return NIL;
    List* bounds = NIL;
    for (int end = 0; end < 2 * (kRunTimeRanges + (has_cells ? 0 : 1)); ++end) {
        bounds = lappend(
            bounds, makeFuncExpr(function, type, lcons(make_internal(end), list_copy(arguments)),
                                 InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL));
    }
    return may_execute(root, nth<Node>(bounds, 0)) ? bounds : NIL;
}

List* constant_bounds(const Condition& condition, const KeyFormat& format, Oid type) {
    List* bounds = NIL;
    for (const KeyRange range : guarded(
             [&] { return to_server(ranges_for(condition, format.layout(), kConstantRanges)); })) {
        for (const Key key : {range.first, range.last})
            bounds =
                lappend(bounds, makeConst(type, -1, InvalidOid, sizeof(Key), key, false, true));
    }
    return bounds;
}

Datum bound(FunctionCallInfo fcinfo) {
    // SQL can pass a null of any type, but no value of type internal.
    if (PG_ARGISNULL(0)) PG_RETURN_NULL();
    void*& memo = fcinfo->flinfo->fn_extra;
    if (memo == nullptr) memo = RangeMemo::for_call(fcinfo);
    const std::optional<Key> key = static_cast<RangeMemo*>(memo)->end(fcinfo);
    if (!key) PG_RETURN_NULL();
    return *key;
}

}  // namespace

Expr* make_bounds_clause(PlannerInfo* root, const IndexKey& key, const IndexQual& qual, Oid family,
                         Oid type, Param* extra_input) {
    // No range holds a null key.
    if (qual.has_null_test || (qual.matches_empty && !key.format().space().takes_any_value()))
        return nullptr;
    const Condition* condition = bind_constants(qual, key.format());
    List* bounds = condition != nullptr
                       ? constant_bounds(*condition, key.format(), type)
                       : run_time_bounds(root, qual, key.format(), type, extra_input);
    const auto compare = [&](int16 strategy, int end) {
        return make_opclause(get_opfamily_member(family, type, type, strategy), BOOLOID, false,
                             reinterpret_cast<Expr*>(key.expression()), nth<Expr>(bounds, end),
                             InvalidOid, InvalidOid);
    };
    List* ranges = NIL;
    for (int end = 0; end < list_length(bounds); end += 2) {
        ranges =
            lappend(ranges, make_andclause(make_list(compare(BTGreaterEqualStrategyNumber, end),
                                                     compare(BTLessEqualStrategyNumber, end + 1))));
    }
    return ranges == NIL ? nullptr : make_orclause(ranges);
}

SFC_FUNCTION(sfc_partition_bound) { return bound(fcinfo); }
SFC_FUNCTION(sfc_key_bound) { return bound(fcinfo); }

}  // namespace sfc::pg
