#include "postgis/clauses/respeller.h"

#include <cstring>

#include "pg/clauses/call.h"
#include "postgis/clauses/shape_operation.h"
#include "postgis/spellings/facts.h"
#include "postgis/spellings/measures.h"
#include "postgis/spellings/table.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
}

namespace sfc::postgis {
namespace {

using Kind = pg::IndexQual::Kind;
using pg::make_list;
using pg::nth;
using pg::Reading;

const ShapeOperation kMayMeet({Type::kGeometry, Test::kMayMeet}, nullptr, true);
const ShapeOperation kIntersects({Type::kGeometry, Test::kIntersects}, nullptr, true);
const ShapeOperation kBelowOnSpheroid({Type::kGeography, Test::kBelow, 1, std::nullopt, true},
                                      nullptr, true);

const ShapeOperation kDistanceOnSpheroid({Type::kGeography, Test::kDistance, std::nullopt,
                                          std::nullopt, true},
                                         &kBelowOnSpheroid, true);

pg::Operations find_operations(Oid function) {
    const OtherSpelling* known = find_spelling(function);
    switch (known != nullptr ? known->rule : Rule::kSame) {
        case Rule::kX:
        case Rule::kY:
            return {&window_operation()};
        case Rule::kArea:
            return {&area_operation()};
        case Rule::kIntersection:
        case Rule::kRelate:
            return {&kMayMeet, &kMayMeet};
        case Rule::kDisjoint:
            return {&kIntersects, &kIntersects};
        case Rule::kSpheroidDistance:
            return {&kDistanceOnSpheroid, &kDistanceOnSpheroid};
        default:
            return {};
    }
}

// Null unless the expression is a call with that rule.
const FuncExpr* call_of(Rule rule, Node* expression) {
    const FuncExpr* call = IsA(expression, FuncExpr) ? castNode(FuncExpr, expression) : nullptr;
    const OtherSpelling* known = call != nullptr ? find_spelling(call->funcid) : nullptr;
    return known != nullptr && known->rule == rule ? call : nullptr;
}

Node* argument_of(const FuncExpr* call, int place) { return nth<Node>(call->args, place); }

// Either of the call's first two arguments may be the row. With a `limit`, the call is a distance.
List* both_ways(Kind kind, const FuncExpr* call, Scale scale = Scale(), Node* limit = nullptr) {
    List* readings = NIL;
    for (const int position : {0, 1}) {
        List* others = make_list(argument_of(call, 1 - position));
        const Reading reading = {kind,
                                 {call->funcid, position, limit != nullptr},
                                 argument_of(call, position),
                                 limit != nullptr ? lappend(others, limit) : others,
                                 scale};
        readings = lappend(readings, pg::palloc_copy(reading));
    }
    return readings;
}

List* of_first_argument(const FuncExpr* call, List* arguments, Scale scale) {
    return make_list(pg::palloc_copy(
        Reading{Kind::kCall, {call->funcid, 0}, argument_of(call, 0), arguments, scale}));
}

// For a clause that needs the value not to be empty.
List* read_intersection(Node* value) {
    const FuncExpr* call = call_of(Rule::kIntersection, value);
    const bool has_no_grid =
        call != nullptr && pg::constant_number(argument_of(call, 2)).value_or(0) < 0;
    return has_no_grid ? both_ways(Kind::kCall, call) : NIL;
}

// For a clause that needs the measure to be more than zero. An overlap is often given as a share of
// the area of one of the two shapes. That is NaN only for a shape that has no place.
List* read_positive(Node* measure) {
    Node* whole = nullptr;
    if (const pg::Call division = pg::as_call(measure); division.function == F_FLOAT8DIV) {
        const FuncExpr* area = call_of(Rule::kArea, nth<Node>(division.arguments, 1));
        if (area == nullptr) return NIL;
        whole = argument_of(area, 0);
        measure = nth<Node>(division.arguments, 0);
    }
    const FuncExpr* size = call_of(Rule::kArea, measure);
    if (size == nullptr) size = call_of(Rule::kLength, measure);
    List* readings = size != nullptr ? read_intersection(argument_of(size, 0)) : NIL;
    for (const Reading* reading : pg::Each<Reading>(readings)) {
        if (whole == nullptr || equal(whole, reading->operand)) return readings;
    }
    return NIL;
}

// The operation measures on WGS 84. On a spheroid of the call's own, no path is shorter than it
// would be at its least radius of curvature.
List* read_spheroid_distance(Node* measure, Scale scale, Node* limit) {
    const FuncExpr* call = call_of(Rule::kSpheroidDistance, measure);
    if (call == nullptr) return NIL;
    double factor = scale.factor();
    if (list_length(call->args) > 2) {
        const Const* spheroid = pg::constant_at(call->args, 2);
        if (spheroid == nullptr) return NIL;
        std::array<double, 2> axes{};  // it starts with the major and the minor one
        std::memcpy(axes.data(), DatumGetPointer(spheroid->constvalue), sizeof(axes));
        const auto [a, b] = axes;
        if (!(b >= 1 && a >= b && a <= 1.1 * b && a < 1e12)) return NIL;
        factor *= b * b / a / Spheroid::wgs84().radii(true).least;
    }
    return both_ways(Kind::kCall, call, Scale(factor), limit);
}

List* read_ordering(Node* measure, Scale scale) {
    return read_spheroid_distance(measure, scale, nullptr);
}

List* read_limit(const pg::Limit& limit) {
    const double least = limit.is_upper ? -1 : pg::constant_number(limit.limit).value_or(-1);
    if (least > 0 || (least == 0 && limit.is_strict)) {
        if (List* readings = read_positive(limit.measure)) return readings;
    }
    if (const FuncExpr* area = call_of(Rule::kArea, limit.measure))
        return limit.is_upper ? NIL : of_first_argument(area, make_list(limit.limit), limit.scale);
    for (const Rule rule : {Rule::kX, Rule::kY}) {
        const FuncExpr* coordinate = call_of(rule, limit.measure);
        if (coordinate == nullptr || !limit.is_bare) continue;
        return of_first_argument(
            coordinate, window_with_side(rule == Rule::kX ? 0 : 1, limit.is_upper, limit.limit),
            Scale());
    }
    return limit.is_upper ? read_spheroid_distance(limit.measure, limit.scale, limit.limit) : NIL;
}

// The matrix has a row for the interior, the boundary and the exterior of one shape, and a column
// for each of the other's.
bool needs_contact(std::string_view pattern) {
    constexpr std::array<int, 4> kInBoth = {0, 1, 3, 4};
    return pattern.size() == 9 && std::any_of(kInBoth.begin(), kInBoth.end(), [pattern](int i) {
               return std::string_view("Tt012").find(pattern[i]) != std::string_view::npos;
           });
}

List* read_call(const FuncExpr* call, bool is_negated) {
    const OtherSpelling* known = find_spelling(call->funcid);
    if (known == nullptr) return NIL;
    if (known->rule == Rule::kDisjoint)
        return both_ways(is_negated ? Kind::kCall : Kind::kUnless, call);
    if (known->rule == Rule::kIsEmpty && is_negated) return read_intersection(argument_of(call, 0));
    const Const* pattern =
        known->rule == Rule::kRelate && !is_negated ? pg::constant_at(call->args, 2) : nullptr;
    return pattern != nullptr && pattern->consttype == TEXTOID &&
                   needs_contact(TextDatumGetCString(pattern->constvalue))
               ? both_ways(Kind::kCall, call)
               : NIL;
}

}  // namespace

void register_spellings() {
    define_validity_setting();
    pg::register_operations(find_operations);
    pg::register_respeller({read_limit, read_call, read_ordering});
}

}  // namespace sfc::postgis
