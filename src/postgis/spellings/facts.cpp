#include "postgis/spellings/facts.h"

#include "pg/clauses/call.h"
#include "postgis/catalog.h"
#include "postgis/value.h"

extern "C" {
#include "access/table.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteManip.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/rel.h"
}

namespace sfc::postgis {
namespace {

using pg::as_node;
using pg::Each;
using pg::nth;

// As GeometryType() names them, in the order of their numbers, which start at 1.
constexpr std::array<std::string_view, 15> kTypeNames = {
    "POINT",        "LINESTRING",         "POLYGON",           "MULTIPOINT",    "MULTILINESTRING",
    "MULTIPOLYGON", "GEOMETRYCOLLECTION", "CIRCULARSTRING",    "COMPOUNDCURVE", "CURVEPOLYGON",
    "MULTICURVE",   "MULTISURFACE",       "POLYHEDRALSURFACE", "TRIANGLE",      "TIN"};

// All types if there is none of that name.
constexpr std::uint32_t type_named(std::string_view name) {
    for (std::size_t i = 0; i < kTypeNames.size(); ++i) {
        if (kTypeNames[i] == name) return 2U << i;
    }
    return ~0U;
}

template <typename... Names>
constexpr std::uint32_t types_named(Names... names) {
    return (type_named(names) | ...);
}

constexpr std::uint32_t kPoints = types_named("POINT", "MULTIPOINT");
constexpr std::uint32_t kArcs = types_named("CIRCULARSTRING", "COMPOUNDCURVE", "MULTICURVE");
constexpr std::uint32_t kLines = types_named("LINESTRING", "MULTILINESTRING");
constexpr std::uint32_t kPolygons = types_named("POLYGON", "MULTIPOLYGON", "TRIANGLE");
constexpr std::uint32_t kRoundPolygons = types_named("CURVEPOLYGON", "MULTISURFACE");
constexpr std::uint32_t kMeshes = types_named("POLYHEDRALSURFACE", "TIN");

bool assume_valid = false;

bool is_call_on(Node* expression, std::string_view name, Node* source) {
    const pg::Call call = IsA(expression, FuncExpr) ? pg::as_call(expression) : pg::Call();
    return list_length(call.arguments) == 1 &&
           equal(pg::without_relabeling(nth<Node>(call.arguments, 0)), source) &&
           is_postgis_function(call.function, {Type::kGeometry, name, 1});
}

// `names` is a text, or an array of them.
std::uint32_t types_in(const Const* names) {
    if (names->consttype == TEXTOID) return type_named(TextDatumGetCString(names->constvalue));
    std::uint32_t types = 0;
    Datum name = 0;
    bool is_null = false;
    for (ArrayIterator each =
             array_create_iterator(DatumGetArrayTypeP(names->constvalue), 0, nullptr);
         array_iterate(each, &name, &is_null);) {
        // A check passes if it is null.
        types |= is_null ? ~0U : type_named(TextDatumGetCString(name));
    }
    return types;
}

// Of "x OR source IS NULL", which is how AddGeometryColumn() writes a check, just the x.
Node* without_null_test(Node* clause, Node* source) {
    if (!is_orclause(clause) || list_length(castNode(BoolExpr, clause)->args) != 2) return clause;
    const List* arms = castNode(BoolExpr, clause)->args;
    for (const int arm : {0, 1}) {
        const NullTest* test = pg::as_null_test(nth<Node>(arms, arm));
        if (test != nullptr && test->nulltesttype == IS_NULL && equal(test->arg, source))
            return nth<Node>(arms, 1 - arm);
    }
    return clause;
}

// The clause is true of every row whose source is not null.
void learn(Node* clause, Node* source, Facts& facts) {
    clause = without_null_test(clause, source);
    if (is_call_on(clause, "st_isvalid", source)) facts.is_valid = true;
    const auto [function, sides] = pg::as_call(clause);
    const Const* value = pg::constant_at(sides, 1);
    if ((function != F_TEXTEQ && function != F_INT4EQ) || value == nullptr) return;
    if (is_call_on(nth<Node>(sides, 0), "geometrytype", source)) facts.types &= types_in(value);
    if (is_call_on(nth<Node>(sides, 0), "st_srid", source) && value->consttype == INT4OID)
        facts.srid = DatumGetInt32(value->constvalue);
}

// Server rule: a check is valid only if it is enforced, and dropping one replans the query.
List* validated_checks(PlannerInfo* root, const RelOptInfo* rel) {
    const RangeTblEntry* entry = root->simple_rte_array[rel->relid];
    Relation table = table_open(entry->relid, NoLock);
    const TupleConstr* constraints = RelationGetDescr(table)->constr;
    List* clauses = NIL;
    for (int i = 0; constraints != nullptr && i < constraints->num_check; ++i) {
        if (!constraints->check[i].ccvalid) continue;
        Node* check = static_cast<Node*>(stringToNode(constraints->check[i].ccbin));
        ChangeVarNodes(check, 1, static_cast<int>(rel->relid), 0);
        check = eval_const_expressions(nullptr, check);
        clauses = list_concat(clauses, make_ands_implicit(reinterpret_cast<Expr*>(check)));
    }
    table_close(table, NoLock);
    return clauses;
}

}  // namespace

Facts Facts::of_source(const pg::IndexKey& key) {
    if (!key.format().space().takes_any_value()) return of_points(kWgs84);
    Facts facts;
    int32 modifier = exprTypmod(key.source());
    getBaseTypeAndTypmod(exprType(key.source()), &modifier);
    facts.obey(modifier);
    for (Node* check : Each<Node>(validated_checks(key.root(), key.rel())))
        learn(check, key.source(), facts);
    for (const RestrictInfo* clause : Each<RestrictInfo>(key.rel()->baserestrictinfo))
        learn(as_node(clause->clause), key.source(), facts);
    return facts;
}

Facts Facts::of_points(std::int32_t srid) { return {type_named("POINT"), srid, true}; }

Facts Facts::of_outlines(std::int32_t srid) { return {kPoints | kLines | kPolygons, srid, true}; }

// Above two bits for z and m, the modifier has six for the type; see TYPMOD_GET_TYPE().
void Facts::obey(int32 type_modifier) {
    if (type_modifier < 0) return;
    const std::size_t type = type_modifier >> 2 & 0x3F;
    // A column of collections also takes the multiples.
    const bool is_exact =
        type > 0 && type <= kTypeNames.size() && kTypeNames[type - 1] != "GEOMETRYCOLLECTION";
    if (is_exact) types = 1U << type;
    if (srid_in(type_modifier) != 0) srid = srid_in(type_modifier);
}

bool Facts::may_be_curved() const {
    return (types & ~(kPoints | kLines | kPolygons | kMeshes)) != 0;
}

bool Facts::has_sound_polygons() const {
    return assume_valid || is_valid || (types & ~(kPoints | kLines | kArcs)) == 0;
}

bool Facts::has_plain_area() const {
    const std::uint32_t plain =
        kPoints | kLines | kArcs | (is_valid ? kPolygons | kRoundPolygons : 0);
    return assume_valid || (types & ~plain) == 0;
}

bool Facts::is_sound() const { return assume_valid || is_valid; }

// A plan that assumed validity must not outlive the assumption.
void define_validity_setting() {
    DefineCustomBoolVariable(
        "sfcindex.assume_valid", "Lets the planner assume that all indexed shapes are valid.",
        "A search by a polygon's centroid, buffer or area may then miss invalid rows.",
        &assume_valid, false, PGC_USERSET, GUC_EXPLAIN, nullptr,
        [](bool value, void* /*extra*/) {
            if (value != assume_valid) ResetPlanCache();
        },
        nullptr);
}

}  // namespace sfc::postgis
