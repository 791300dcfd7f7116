#include "postgis/operations.h"

#include <array>
#include <string_view>

#include "pg/clauses/operation.h"
#include "postgis/catalog.h"
#include "postgis/query_state.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
}

namespace sfc::postgis {
namespace {

constexpr int kNone = CallForm::kNone;
constexpr Type kGeometry = Type::kGeometry;
constexpr Type kGeography = Type::kGeography;

template <Type kType, Relation kRelation, int kDistanceAt, int kUseSpheroidAt>
constexpr CallForm kForm = {kType, kRelation, kDistanceAt, kUseSpheroidAt};

template <const CallForm& kCallForm>
class ShapePredicate final : public pg::Predicate {
  public:
    explicit ShapePredicate(const pg::Binding& binding) : state_(kCallForm, binding) {}

    const Condition& bind(const Datum* arguments) override {
        return state_.bind_condition(arguments);
    }
    pg::SourceCheck source_check() const override { return state_.source_check(); }
    Verdict judge_row(const pg::SourceRow& row, Verdict by_key) override {
        return state_.judge_row(row, by_key);
    }

    static std::optional<pg::Radius> likely_radius(List* arguments) {
        if (kCallForm.distance_at == kNone) return std::nullopt;
        return pg::constant_radius(
            pg::nth<Node>(arguments, kCallForm.distance_at),
            kCallForm.type == kGeometry ? pg::Radius::Unit::kPlanar : pg::Radius::Unit::kMetres);
    }

  private:
    QueryState state_;
};

template <const CallForm& kCallForm>
class ShapeOrdering final : public pg::Ordering {
  public:
    explicit ShapeOrdering(const pg::Binding& binding) : state_(kCallForm, binding) {}

    const Metric& bind(const Datum* arguments) override { return state_.bind_metric(arguments); }
    pg::SourceCheck source_check() const override { return state_.source_check(); }

  private:
    QueryState state_;
};

template <Type kType, Relation kRelation, int kDistanceAt = kNone, int kUseSpheroidAt = kNone>
constexpr pg::Operation predicate(const char* name) {
    using State = ShapePredicate<kForm<kType, kRelation, kDistanceAt, kUseSpheroidAt>>;
    pg::Operation operation = pg::Operation::predicate<State>(name, pg::Operation::Operand::kSource,
                                                              State::likely_radius);
    operation.matches_empty =
        matches_empty(kRelation) || (kRelation == Relation::kMayMeet && kDistanceAt != kNone);
    operation.checks_source = !is_on_boxes(kRelation);
    return operation;
}

template <Type kType, Relation kRelation, int kUseSpheroidAt = kNone>
constexpr pg::Operation ordering(const char* name, const char* below = nullptr) {
    using State = ShapeOrdering<kForm<kType, kRelation, kNone, kUseSpheroidAt>>;
    return pg::Operation::ordering<State>(name, pg::Operation::Operand::kSource, below);
}

constexpr std::array<pg::Operation, 23> kOperations = {
    predicate<kGeometry, Relation::kBoxesMeet>("geometry meets box"),
    predicate<kGeometry, Relation::kInBox>("geometry in box"),
    predicate<kGeometry, Relation::kHoldsBox>("geometry holds box"),
    predicate<kGeometry, Relation::kSameBox>("geometry same box"),
    predicate<kGeometry, Relation::kNear, 1>("geometry near"),
    predicate<kGeometry, Relation::kBelow, 1>("geometry below"),
    predicate<kGeometry, Relation::kIntersects>("geometry intersects"),
    predicate<kGeometry, Relation::kInShape>("geometry in"),
    predicate<kGeometry, Relation::kMayMeet>("geometry meets"),
    predicate<kGeometry, Relation::kMayMeet, 1>("geometry may be near"),
    predicate<kGeometry, Relation::kHoldsShape>("geometry holds"),
    predicate<kGeometry, Relation::kEquals>("geometry equals"),
    ordering<kGeometry, Relation::kNear>("geometry from", "geometry below"),
    ordering<kGeometry, Relation::kBoxesMeet>("geometry from box"),

    predicate<kGeography, Relation::kBoxesMeet>("geography meets box"),
    predicate<kGeography, Relation::kNear, 1, 2>("geography near"),
    predicate<kGeography, Relation::kBelow, 1>("geography below on sphere"),
    predicate<kGeography, Relation::kBelow, 2, 1>("geography below"),
    predicate<kGeography, Relation::kIntersects>("geography intersects"),
    predicate<kGeography, Relation::kInShape>("geography in"),
    predicate<kGeography, Relation::kHoldsShape>("geography holds"),
    ordering<kGeography, Relation::kNear>("geography from on sphere", "geography below on sphere"),
    ordering<kGeography, Relation::kNear, 1>("geography from", "geography below"),
};

// A function of PostGIS, and the operation that it is when the row is its first or its second
// argument. ST_DistanceSphere is written in SQL, and the planner sees the ST_Distance within it.
struct Function {
    Signature signature;
    std::array<const char*, 2> operations;
};

constexpr Function symmetric(Signature signature, const char* operation) {
    return {signature, {operation, operation}};
}

constexpr std::array<Function, 29> kFunctions = {{
    symmetric({"geometry_overlaps", "geometry", 2}, "geometry meets box"),
    {{"geometry_within", "geometry", 2}, {"geometry in box", "geometry holds box"}},
    {{"geometry_contains", "geometry", 2}, {"geometry holds box", "geometry in box"}},
    symmetric({"geometry_same", "geometry", 2}, "geometry same box"),
    symmetric({"st_dwithin", "geometry", 3}, "geometry near"),
    symmetric({"st_intersects", "geometry", 2}, "geometry intersects"),
    {{"st_contains", "geometry", 2}, {"geometry holds", "geometry in"}},
    {{"st_containsproperly", "geometry", 2}, {"geometry holds", "geometry in"}},
    {{"st_covers", "geometry", 2}, {"geometry holds", "geometry in"}},
    {{"st_within", "geometry", 2}, {"geometry in", "geometry holds"}},
    {{"st_coveredby", "geometry", 2}, {"geometry in", "geometry holds"}},
    symmetric({"st_touches", "geometry", 2}, "geometry meets"),
    symmetric({"st_crosses", "geometry", 2}, "geometry meets"),
    symmetric({"st_overlaps", "geometry", 2}, "geometry meets"),
    symmetric({"st_3dintersects", "geometry", 2}, "geometry meets"),
    symmetric({"st_dfullywithin", "geometry", 3}, "geometry may be near"),
    symmetric({"st_3ddwithin", "geometry", 3}, "geometry may be near"),
    symmetric({"st_3ddfullywithin", "geometry", 3}, "geometry may be near"),
    symmetric({"st_equals", "geometry", 2}, "geometry equals"),
    symmetric({"geometry_distance_centroid", "geometry", 2}, "geometry from"),
    symmetric({"st_distance", "geometry", 2}, "geometry from"),
    symmetric({"geometry_distance_box", "geometry", 2}, "geometry from box"),

    symmetric({"geography_overlaps", "geography", 2}, "geography meets box"),
    symmetric({"st_dwithin", "geography", 4}, "geography near"),
    symmetric({"st_intersects", "geography", 2}, "geography intersects"),
    {{"st_covers", "geography", 2}, {"geography holds", "geography in"}},
    {{"st_coveredby", "geography", 2}, {"geography in", "geography holds"}},
    symmetric({"geography_distance_knn", "geography", 2}, "geography from on sphere"),
    symmetric({"st_distance", "geography", 3}, "geography from"),
}};

// The argument of a cast from geometry to geography, and otherwise null.
Node* geometry_under_cast(Node* expression) {
    // A type modifier on the cast, as in geography(Point, 4326), only checks the result.
    if (IsA(expression, FuncExpr) && exprIsLengthCoercion(expression, nullptr))
        expression = pg::nth<Node>(castNode(FuncExpr, expression)->args, 0);
    if (!IsA(expression, FuncExpr)) return nullptr;
    const FuncExpr* call = castNode(FuncExpr, expression);
    const bool is_cast = signature_of(call->funcid) == Signature{"geography", "geometry", 1} &&
                         is_postgis_function(call->funcid);
    return is_cast ? pg::nth<Node>(call->args, 0) : nullptr;
}

List* match_function(Oid function, List* arguments) {
    const std::optional<Signature> signature = signature_of(function);
    const Function* known =
        std::find_if(kFunctions.begin(), kFunctions.end(),
                     [&](const Function& each) { return signature == each.signature; });
    if (known == kFunctions.end() || !is_postgis_function(function)) return NIL;
    List* calls = pg::Call::on_arguments(known->operations, arguments);
    for (pg::Call* call : pg::Each<pg::Call>(calls)) {
        call->suits_cells =
            !IsA(call->operand, FuncExpr) ||
            std::string_view(get_func_name(castNode(FuncExpr, call->operand)->funcid)) !=
                "_st_expand";
    }
    // The key of a geometry also tells where its cast to geography is.
    for (const pg::Call* call : pg::Each<pg::Call>(list_copy(calls))) {
        if (Node* geometry = geometry_under_cast(call->operand))
            calls = lappend(calls,
                            pg::copy_to_heap(pg::Call{call->operation, geometry, call->arguments}));
    }
    return calls;
}

}  // namespace

void register_operations() {
    OutlineCache::define_setting();
    pg::register_operations({kOperations.data(), kOperations.size()}, match_function);
}

}  // namespace sfc::postgis
