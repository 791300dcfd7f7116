#include "postgis/clauses/operations.h"

#include <deque>

#include "postgis/catalog.h"
#include "postgis/clauses/shape_operation.h"
#include "postgis/functions/keys.h"
#include "postgis/value.h"

extern "C" {
#include "nodes/nodeFuncs.h"
}

namespace sfc::postgis {
namespace {

constexpr Type kGeometry = Type::kGeometry;
constexpr Type kGeography = Type::kGeography;

// A function takes two values of its type, then a distance if its test has one, and then perhaps
// use_spheroid. The test is that of the first value against the second.
struct Function {
    Signature signature;
    Test test;
};

// ST_DistanceSphere is written in SQL, and the planner sees the ST_Distance within it.
constexpr Function kFunctions[] = {
    // NOLINT(modernize-avoid-c-arrays): no count to keep up
    {{kGeometry, "geometry_overlaps", 2}, Test::kBoxesMeet},
    {{kGeometry, "geometry_within", 2}, Test::kInBox},
    {{kGeometry, "geometry_contains", 2}, Test::kHoldsBox},
    {{kGeometry, "geometry_same", 2}, Test::kSameBox},
    {{kGeometry, "geometry_left", 2}, Test::kLeft},
    {{kGeometry, "geometry_right", 2}, Test::kRight},
    {{kGeometry, "geometry_below", 2}, Test::kUnder},
    {{kGeometry, "geometry_above", 2}, Test::kOver},
    {{kGeometry, "geometry_overleft", 2}, Test::kNotPastRight},
    {{kGeometry, "geometry_overright", 2}, Test::kNotPastLeft},
    {{kGeometry, "geometry_overbelow", 2}, Test::kNotPastTop},
    {{kGeometry, "geometry_overabove", 2}, Test::kNotPastBottom},
    {{kGeometry, "st_dwithin", 3}, Test::kNear},
    {{kGeometry, "st_intersects", 2}, Test::kIntersects},
    {{kGeometry, "st_contains", 2}, Test::kHoldsShape},
    {{kGeometry, "st_containsproperly", 2}, Test::kHoldsShape},
    {{kGeometry, "st_covers", 2}, Test::kHoldsShape},
    {{kGeometry, "st_within", 2}, Test::kInShape},
    {{kGeometry, "st_coveredby", 2}, Test::kInShape},
    {{kGeometry, "st_touches", 2}, Test::kMayMeet},
    {{kGeometry, "st_crosses", 2}, Test::kMayMeet},
    {{kGeometry, "st_overlaps", 2}, Test::kMayMeet},
    {{kGeometry, "st_3dintersects", 2}, Test::kMayMeet},
    {{kGeometry, "st_dfullywithin", 3}, Test::kMayBeNear},
    {{kGeometry, "st_3ddwithin", 3}, Test::kMayBeNear},
    {{kGeometry, "st_3ddfullywithin", 3}, Test::kMayBeNear},
    {{kGeometry, "st_equals", 2}, Test::kEquals},
    {{kGeometry, "st_orderingequals", 2}, Test::kEquals},
    {{kGeometry, "geometry_distance_centroid", 2}, Test::kDistance},
    {{kGeometry, "st_distance", 2}, Test::kDistance},
    {{kGeometry, "geometry_distance_box", 2}, Test::kBoxDistance},

    {{kGeography, "geography_overlaps", 2}, Test::kBoxesMeet},
    {{kGeography, "st_dwithin", 4}, Test::kNear},
    {{kGeography, "st_intersects", 2}, Test::kIntersects},
    {{kGeography, "st_covers", 2}, Test::kHoldsShape},
    {{kGeography, "st_coveredby", 2}, Test::kInShape},
    {{kGeography, "geography_distance_knn", 2}, Test::kDistance},
    {{kGeography, "st_distance", 3}, Test::kDistance},
};

// For use inside guarded(). The operation lasts as long as the process.
const pg::Operation* make_operation(const Signature& signature, Test test) {
    static std::deque<ShapeOperation> operations;
    const int count = signature.argument_count - 1;  // without the row
    const int plain_count = traits(test).takes_distance ? 2 : 1;
    CallForm form = {signature.type, test};
    if (traits(test).takes_distance) form.distance_at = 1;
    if (count > plain_count) form.use_spheroid_at = plain_count;
    const pg::Operation* below = nullptr;
    if (test == Test::kDistance) {
        below = &operations.emplace_back(
            CallForm{signature.type, Test::kBelow, count, form.use_spheroid_at}, nullptr);
    }
    return &operations.emplace_back(form, below);
}

pg::Operations find_operations(Oid function) {
    static std::array<pg::Operations, std::size(kFunctions)> made;
    const std::optional<Signature> signature = signature_of(function);
    for (std::size_t i = 0; signature && i < made.size(); ++i) {
        const auto [known, test] = kFunctions[i];
        if (!(known == *signature) || !is_postgis_function(function, known)) continue;
        if (made[i][0] != nullptr) return made[i];
        return made[i] = pg::guarded([&, test = test] {
                   const std::optional<Test> swapped = converse(test);
                   return pg::Operations{make_operation(*signature, test),
                                         swapped ? make_operation(*signature, *swapped) : nullptr};
               });
    }
    return {};
}

std::int32_t declared_srid(Node* source) { return srid_in(exprTypmod(source)); }

bool is_at_nan(Datum geometry) {
    const std::optional<Vec2> point = header_of(geometry).point;
    return point && std::isnan(point->x) && std::isnan(point->y);
}

}  // namespace

void register_operations() {
    pg::register_key_function({"sfc_encode_shape", &KeySpace::cells()});
    for (const KeyVersion version : {KeyVersion::kFirst, KeyVersion::kFine}) {
        pg::register_key_function({"sfc_key_of_geometry", &KeySpace::plane(version),
                                   key_of_geometry, declared_srid, version, is_at_nan});
        pg::register_key_function({"sfc_key_of_geography", &KeySpace::globe(version),
                                   key_of_geography, declared_srid, version});
    }
    pg::register_operations(find_operations);
}

}  // namespace sfc::postgis
