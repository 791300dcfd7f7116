#include "pg/planner/bands.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include "pg/clauses/call.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "optimizer/optimizer.h"
#include "utils/date.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/timestamp.h"
}

namespace sfc::pg {
namespace {

// Dates count days, and other times microseconds. None for a type that has no such number.
std::optional<double> number_in(Datum value, Oid type) {
    switch (type) {
        case INT2OID:
            return DatumGetInt16(value);
        case INT4OID:
        case DATEOID:
            return DatumGetInt32(value);
        case INT8OID:
        case TIMESTAMPOID:
        case TIMESTAMPTZOID:
            return DatumGetInt64(value);
        case FLOAT4OID:
            return DatumGetFloat4(value);
        case FLOAT8OID:
            return DatumGetFloat8(value);
        case INTERVALOID: {
            const Interval* length = DatumGetIntervalP(value);
            const double days = double{DAYS_PER_MONTH} * length->month + length->day;
            return days * USECS_PER_DAY + static_cast<double>(length->time);
        }
        default:
            return std::nullopt;
    }
}

// "column < middle + offset", or likewise above it, where `middle` is of another table.
struct Edge {
    Var* column;
    bool is_upper;
    Node* middle;
    double offset = 0;
};

// An interval that is added to a date makes another type, in other units.
void take_off_offset(Edge& edge) {
    const Call sum = IsA(edge.middle, OpExpr) ? as_call(edge.middle) : Call();
    if (list_length(sum.arguments) != 2 || sum.function >= FirstNormalObjectId ||
        !IsA(lsecond(sum.arguments), Const)) {
        return;
    }
    const Const* step = lsecond_node(Const, sum.arguments);
    const std::string_view sign = get_opname(castNode(OpExpr, edge.middle)->opno);
    const std::optional<double> length =
        step->constisnull ? std::nullopt : number_in(step->constvalue, step->consttype);
    if (!length || (sign != "+" && sign != "-") ||
        (step->consttype == INTERVALOID && edge.column->vartype == DATEOID)) {
        return;
    }
    edge.middle = nth<Node>(sum.arguments, 0);
    edge.offset = sign == "+" ? *length : -*length;
}

std::optional<Edge> as_edge(const RelOptInfo* rel, const RestrictInfo* clause) {
    if (!clause->can_join) return std::nullopt;
    const OpExpr* comparison = castNode(OpExpr, clause->clause);
    const Oid estimator = get_oprrest(comparison->opno);
    const bool is_less = estimator == F_SCALARLTSEL || estimator == F_SCALARLESEL;
    if (!is_less && estimator != F_SCALARGTSEL && estimator != F_SCALARGESEL) return std::nullopt;
    const int own = bms_equal(clause->left_relids, rel->relids) ? 0 : 1;
    Node* column = nth<Node>(comparison->args, own);
    if (!IsA(column, Var) || castNode(Var, column)->varno != static_cast<int>(rel->relid))
        return std::nullopt;
    Edge edge = {castNode(Var, column), is_less == (own == 0),
                 nth<Node>(comparison->args, 1 - own)};
    take_off_offset(edge);
    return edge;
}

// Values are taken to be as dense everywhere as between the quartiles, and a band holds at least
// one.
std::optional<double> share_of_band(PlannerInfo* root, Var* column, double width) {
    VariableStatData variable;
    examine_variable(root, as_node(column), 0, &variable);
    std::optional<double> share;
    AttStatsSlot bounds;
    if (HeapTupleIsValid(variable.statsTuple) && variable.acl_ok &&
        get_attstatsslot(&bounds, variable.statsTuple, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                         ATTSTATSSLOT_VALUES)) {
        const auto quartile = [&](int i) {
            return number_in(bounds.values[i * (bounds.nvalues - 1) / 4], bounds.valuetype)
                .value_or(NAN);
        };
        bool is_guess = false;
        const double spread = 2 * (quartile(3) - quartile(1));
        if (spread > 0) share = width / spread + 1 / get_variable_numdistinct(&variable, &is_guess);
        free_attstatsslot(&bounds);
    }
    ReleaseVariableStats(variable);
    return share;
}

}  // namespace

double correction_for_bands(PlannerInfo* root, const RelOptInfo* rel, List* clauses) {
    std::optional<Edge> lower;
    std::optional<Edge> upper;
    for (const RestrictInfo* clause :
         Each<RestrictInfo>(list_length(clauses) > 1 ? clauses : NIL)) {
        const std::optional<Edge> edge = as_edge(rel, clause);
        if (edge) (edge->is_upper ? upper : lower) = edge;
        if (!edge || !lower || !upper || !equal(lower->column, upper->column) ||
            !equal(lower->middle, upper->middle) || !(upper->offset >= lower->offset)) {
            continue;
        }
        const std::optional<double> share =
            share_of_band(root, lower->column, upper->offset - lower->offset);
        if (share) return std::min(*share, 1.0) / (DEFAULT_INEQ_SEL * DEFAULT_INEQ_SEL);
    }
    return 1;
}

}  // namespace sfc::pg
