#include "postgis/operations.h"

#include <array>
#include <string>
#include <string_view>

#include "core/support/error.h"
#include "pg/clauses/operation.h"
#include "postgis/stand_in.h"
#include "postgis/value.h"

extern "C" {
#include "access/detoast.h"
#include "access/htup_details.h"
#include "catalog/dependency.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "nodes/nodeFuncs.h"
#include "utils/syscache.h"
}

namespace sfc::postgis {
namespace {

using Kind = Question::Kind;

enum class Space : std::uint8_t { kGeography, kGeometry };

ValueReader reader_for(List* arguments) {
    return {exprType(pg::nth<Node>(arguments, 0)), CurrentMemoryContext};
}

// The shape that a value stands for in a query. Call it outside guarded(), and parse() inside.
struct QueryShape {
    std::string_view wkb;
    bool has_room_for_position;

    // Well-known binary writes an empty point as NaNs, but a point of NaNs is not empty to PostGIS.
    // However it is stored, it takes at least the room of two coordinates.
    static QueryShape read(ValueReader& reader, Datum value) {
        return {reader.wkb(value), toast_raw_datum_size(value) >= VARHDRSZ + 2 * sizeof(double)};
    }

    // A shape past our limit on vertices is left to PostGIS.
    Shape parse() const try {
        Shape shape = parse_wkb(wkb);
        shape.is_irregular |=
            shape.type == Shape::Type::kPoint && shape.is_empty() && has_room_for_position;
        return shape;
    } catch (const Error&) {
        return {Shape::Type::kCollection, 0, {}, false};
    }
};

// The arguments are the shape and, for ST_DWithin, the distance and geography's use_spheroid.
class ShapePredicate final : public pg::Predicate {
  public:
    ShapePredicate(Space space, Kind kind, const ValueReader& reader)
        : space_(space), kind_(kind), reader_(reader) {}

    template <Space kSpace, Kind kKind>
    static pg::Predicate* make(const pg::KeyFormat& /*format*/, List* arguments) {
        return pg::make_in<ShapePredicate>(CurrentMemoryContext, kSpace, kKind,
                                           reader_for(arguments));
    }

    const Condition& bind(const Datum* arguments) override {
        Question question = {kind_};
        if (kind_ == Kind::kWithinDistance) {
            question.distance = DatumGetFloat8(arguments[1]);
            if (space_ == Space::kGeography) question.uses_spheroid = DatumGetBool(arguments[2]);
        }
        const QueryShape value = QueryShape::read(reader_, arguments[0]);
        if (condition_ != nullptr && question == question_ && value.wkb == wkb_ &&
            value.has_room_for_position == has_room_for_position_) {
            return *condition_;
        }
        return *pg::guarded([&] {
            condition_ = nullptr;
            question_ = question;
            wkb_ = value.wkb;
            has_room_for_position_ = value.has_room_for_position;
            const Shape shape = value.parse();
            return condition_ = space_ == Space::kGeography
                                    ? &stand_in_.for_geography(shape, question)
                                    : &stand_in_.for_geometry(shape, question);
        });
    }

  private:
    Space space_;
    Kind kind_;
    ValueReader reader_;
    StandIn stand_in_;

    // What was asked last, so that a shape is prepared once over many rescans.
    Question question_{};
    std::string wkb_;
    bool has_room_for_position_ = false;
    const Condition* condition_ = nullptr;
};

class GeographyOrdering final : public pg::Ordering {
  public:
    explicit GeographyOrdering(const ValueReader& reader) : reader_(reader) {}

    static pg::Ordering* make(const pg::KeyFormat& /*format*/, List* arguments) {
        return pg::make_in<GeographyOrdering>(CurrentMemoryContext, reader_for(arguments));
    }

    const Metric& bind(const Datum* arguments) override {
        const QueryShape value = QueryShape::read(reader_, arguments[0]);
        return *pg::guarded([&] { return &metric_from(value.parse(), metric_); });
    }

  private:
    ValueReader reader_;
    std::optional<GeographyMetric> metric_;
};

double size_in_metres(List* arguments) {
    return pg::likely_circle_size(pg::nth<Node>(arguments, 1));
}

double size_in_degrees(List* arguments) {
    return pg::likely_circle_size(pg::nth<Node>(arguments, 1), kEarthRadius * kRadiansPerDegree);
}

template <Space kSpace, Kind kKind>
constexpr pg::Operation predicate(const char* name,
                                  double (*likely_size)(List*) = pg::size_unknown) {
    return {name, pg::Operation::Operand::kSource, ShapePredicate::make<kSpace, kKind>, nullptr,
            likely_size};
}

constexpr std::array<pg::Operation, 8> kOperations = {
    predicate<Space::kGeography, Kind::kWithinDistance>("geography near", size_in_metres),
    predicate<Space::kGeography, Kind::kInShape>("geography in"),
    predicate<Space::kGeography, Kind::kHoldsShape>("geography holds"),
    pg::Operation{"geography from", pg::Operation::Operand::kSource, nullptr,
                  GeographyOrdering::make, nullptr},
    predicate<Space::kGeometry, Kind::kWithinDistance>("geometry near", size_in_degrees),
    predicate<Space::kGeometry, Kind::kInShape>("geometry in"),
    predicate<Space::kGeometry, Kind::kHoldsShape>("geometry holds"),
    predicate<Space::kGeometry, Kind::kInBoundingBox>("geometry in box"),
};

// A function of PostGIS, and the operation that it is when the row's point is its first or its
// second argument.
struct Signature {
    std::string_view name;
    std::string_view type;  // of its first argument
    int argument_count;
    std::array<const char*, 2> operations;
};

constexpr std::array<Signature, 13> kSignatures = {{
    {"st_dwithin", "geography", 4, {"geography near", "geography near"}},
    {"st_intersects", "geography", 2, {"geography in", "geography in"}},
    {"st_covers", "geography", 2, {"geography holds", "geography in"}},
    {"st_coveredby", "geography", 2, {"geography in", "geography holds"}},
    {"geography_distance_knn", "geography", 2, {"geography from", "geography from"}},
    {"st_dwithin", "geometry", 3, {"geometry near", "geometry near"}},
    {"st_intersects", "geometry", 2, {"geometry in", "geometry in"}},
    {"st_contains", "geometry", 2, {"geometry holds", "geometry in"}},
    {"st_containsproperly", "geometry", 2, {"geometry holds", "geometry in"}},
    {"st_within", "geometry", 2, {"geometry in", "geometry holds"}},
    {"st_covers", "geometry", 2, {"geometry holds", "geometry in"}},
    {"st_coveredby", "geometry", 2, {"geometry in", "geometry holds"}},
    {"geometry_overlaps", "geometry", 2, {"geometry in box", "geometry in box"}},
}};

bool has_type_name(Oid type, std::string_view name) {
    HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
    if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for type %u", type);
    const bool matches = name == NameStr(reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple))->typname);
    ReleaseSysCache(tuple);
    return matches;
}

// The first of `signatures` that the function has, if it is a member of the extension postgis.
const Signature* find_signature(Oid function, Span<const Signature> signatures) {
    HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for function %u", function);
    const auto* row = reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple));
    const Signature* found =
        std::find_if(signatures.begin(), signatures.end(), [row](const Signature& signature) {
            return signature.argument_count == row->pronargs &&
                   signature.name == NameStr(row->proname) &&
                   has_type_name(row->proargtypes.values[0], signature.type) &&
                   has_type_name(row->proargtypes.values[std::min(row->pronargs - 1, 1)],
                                 signature.type);
        });
    ReleaseSysCache(tuple);
    if (found == signatures.end()) return nullptr;
    const Oid extension = getExtensionOfObject(ProcedureRelationId, function);
    return OidIsValid(extension) && extension == get_extension_oid("postgis", true) ? found
                                                                                    : nullptr;
}

// The argument of a cast from geometry to geography, and otherwise null.
Node* geometry_under_cast(Node* expression) {
    constexpr Signature kCast = {"geography", "geometry", 1, {}};
    // A type modifier on the cast, as in geography(Point, 4326), only checks the result.
    if (IsA(expression, FuncExpr) && exprIsLengthCoercion(expression, nullptr)) {
        expression = pg::nth<Node>(castNode(FuncExpr, expression)->args, 0);
    }
    if (!IsA(expression, FuncExpr)) return nullptr;
    const FuncExpr* call = castNode(FuncExpr, expression);
    return find_signature(call->funcid, {&kCast, 1}) != nullptr ? pg::nth<Node>(call->args, 0)
                                                                : nullptr;
}

// The key of a geometry also tells where its cast to geography is.
List* match_function(Oid function, List* arguments) {
    const Signature* signature = find_signature(function, {kSignatures.data(), kSignatures.size()});
    List* calls = NIL;
    for (int position = 0; signature != nullptr && position < 2; ++position) {
        pg::Call* call =
            pg::Call::on_argument(signature->operations[position], arguments, position);
        calls = lappend(calls, call);
        if (Node* geometry = geometry_under_cast(call->operand))
            calls = lappend(calls,
                            pg::copy_to_heap(pg::Call{call->operation, geometry, call->arguments}));
    }
    return calls;
}

}  // namespace

void register_operations() {
    pg::register_operations({kOperations.data(), kOperations.size()}, match_function);
}

}  // namespace sfc::postgis
