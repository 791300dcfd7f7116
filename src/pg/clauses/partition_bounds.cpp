#include "pg/clauses/partition_bounds.h"

#include <string>
#include <vector>

#include "core/region/cover.h"
#include "pg/server/catalog.h"
#include "pg/values/datum.h"

extern "C" {
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// sfc_partition_bound(end, description, arguments...). The first is of type internal, so that
// only the planner can make a call. The description is the formula's shape and the keys' level.
constexpr int kFixedArguments = 2;

// The ranges for the last arguments. All the calls for one formula in one query share it, so that
// the ranges are found once for each rescan rather than once for each end.
class RangeMemo {
  public:
    RangeMemo(MemoryContext query, const char* description)
        : query_(query), description_(description) {
        live().push_back(this);
    }
    ~RangeMemo() { live().erase(std::find(live().begin(), live().end(), this)); }

    static RangeMemo* for_call(FunctionCallInfo fcinfo);

    std::optional<Key> end(FunctionCallInfo fcinfo) {
        if (!has_same_arguments(fcinfo)) recompute(fcinfo);
        const std::size_t end = PG_GETARG_DATUM(0);
        if (end / 2 >= ranges_.size()) return std::nullopt;
        return end % 2 == 0 ? ranges_[end / 2].first : ranges_[end / 2].last;
    }

  private:
    struct Argument {
        int16 length;
        bool by_value;
    };

    static std::vector<RangeMemo*>& live() {
        static std::vector<RangeMemo*> memos;
        return memos;
    }

    void set_up(FunctionCallInfo fcinfo);
    bool has_same_arguments(FunctionCallInfo fcinfo) const;
    void recompute(FunctionCallInfo fcinfo);

    MemoryContext query_;
    std::string description_;
    const BoundFormula* formula_ = nullptr;
    KeyLevel level_;
    MemoryContext copies_ = nullptr;
    std::array<Argument, FUNC_MAX_ARGS> types_{};
    std::array<Datum, FUNC_MAX_ARGS> values_{};
    std::array<bool, FUNC_MAX_ARGS> nulls_{};
    bool is_valid_ = false;
    std::vector<KeyRange> ranges_;
};

RangeMemo* RangeMemo::for_call(FunctionCallInfo fcinfo) {
    MemoryContext query = fcinfo->flinfo->fn_mcxt;
    const char* description = TextDatumGetCString(PG_GETARG_DATUM(1));
    for (RangeMemo* memo : live()) {
        if (memo->query_ == query && memo->description_ == description) return memo;
    }
    MemoryContext caller = MemoryContextSwitchTo(query);
    auto* memo = make_in<RangeMemo>(query, query, description);
    memo->set_up(fcinfo);
    MemoryContextSwitchTo(caller);
    return memo;
}

void RangeMemo::set_up(FunctionCallInfo fcinfo) {
    const List* description = castNode(List, stringToNode(description_.c_str()));
    List* arguments =
        list_copy_tail(castNode(FuncExpr, fcinfo->flinfo->fn_expr)->args, kFixedArguments);
    formula_ = copy_to_heap(BoundFormula(nth<List>(description, 0), arguments));
    if (const int level = intVal(lsecond(description)); level >= 0) level_ = level;
    copies_ = AllocSetContextCreate(query_, "sfcindex pruning arguments", ALLOCSET_SMALL_SIZES);
    for (int i = 0; i < list_length(arguments); ++i) {
        get_typlenbyval(get_fn_expr_argtype(fcinfo->flinfo, kFixedArguments + i), &types_[i].length,
                        &types_[i].by_value);
    }
}

bool RangeMemo::has_same_arguments(FunctionCallInfo fcinfo) const {
    for (int i = 0; is_valid_ && i < PG_NARGS() - kFixedArguments; ++i) {
        const NullableDatum& given = fcinfo->args[kFixedArguments + i];
        if (given.isnull != nulls_[i]) return false;
        if (!given.isnull &&
            !datumIsEqual(given.value, values_[i], types_[i].by_value, types_[i].length))
            return false;
    }
    return is_valid_;
}

void RangeMemo::recompute(FunctionCallInfo fcinfo) {
    is_valid_ = false;
    MemoryContextReset(copies_);
    MemoryContext caller = MemoryContextSwitchTo(copies_);
    for (int i = 0; i < PG_NARGS() - kFixedArguments; ++i) {
        const NullableDatum& given = fcinfo->args[kFixedArguments + i];
        nulls_[i] = given.isnull;
        if (!given.isnull)
            values_[i] = datumCopy(given.value, types_[i].by_value, types_[i].length);
    }
    const Condition& condition = formula_->bind(values_.data(), nulls_.data());
    guarded([&] { ranges_ = matching_ranges(condition, level_, kPruningRanges); });
    MemoryContextSwitchTo(caller);
    is_valid_ = true;
}

}  // namespace

Expr* make_partition_bound(int end, const Formula& formula, KeyLevel level, Oid cell_type) {
    const Oid function = find_own_function("sfc_partition_bound", cell_type);
    if (!OidIsValid(function) || kFixedArguments + list_length(formula.arguments) > FUNC_MAX_ARGS)
        return nullptr;
    const char* description =
        nodeToString(make_list(formula.shape, makeInteger(level.value_or(-1))));
    List* fixed = make_list(
        makeConst(INTERNALOID, -1, InvalidOid, sizeof(Datum), end, false, true),
        makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(description), false, false));
    return &makeFuncExpr(function, cell_type, list_concat(fixed, formula.arguments), InvalidOid,
                         InvalidOid, COERCE_EXPLICIT_CALL)
                ->xpr;
}

SFC_FUNCTION(sfc_partition_bound) {
    // SQL can pass a null of any type, but no value of type internal.
    if (PG_ARGISNULL(0)) PG_RETURN_NULL();
    void*& memo = fcinfo->flinfo->fn_extra;
    if (memo == nullptr) memo = RangeMemo::for_call(fcinfo);
    const std::optional<Key> key = static_cast<RangeMemo*>(memo)->end(fcinfo);
    if (!key) PG_RETURN_NULL();
    return to_datum(Cell(*key));
}

}  // namespace sfc::pg
