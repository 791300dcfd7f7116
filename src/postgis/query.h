// One call of a PostGIS function, with values for all its arguments but the row.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/shape/shape.h"
#include "pg/clauses/parts.h"
#include "postgis/spheroid.h"
#include "postgis/stored_header.h"

namespace sfc::postgis {

// What a function asks of the row and the shape.
enum class Relation : std::uint8_t {
    // Operators on boxes. These alone do not compare SRIDs, and need no vertex.
    kBoxesMeet,  // or the row's box lies within the shape's
    kHoldsBox,
    kSameBox,

    kNear,     // within the distance, which is zero for ST_Intersects
    kBelow,    // a distance is less than that, or at most that
    kInShape,  // holds wherever a point is well within a polygon, and fails well outside the shape
    kMayMeet,  // fails beyond the distance; nothing else is certain
    kHoldsShape,
    kEquals,
};

constexpr bool is_on_boxes(Relation relation) { return relation <= Relation::kSameBox; }

struct Query {
    Relation relation;
    StoredHeader header;
    std::string_view wkb;  // empty for a point, an empty value, or where a stored box will do
    double distance = 0;   // metres for geography, and the coordinates' units for geometry
    Radii radii{};         // for geography

    // Not understood if that is not known. Call it inside guarded().
    Shape shape() const;
};

// A Condition says no only where PostGIS must say false, and yes only where it must say true for a
// row of the shape's SRID. Where nothing is certain, as when PostGIS will refuse the call, it is
// ConstantCondition::of(Verdict::kMaybe). These run inside guarded().
const Condition& geometry_condition(const Query& query, const pg::KeyFormat& format,
                                    pg::Parts& parts);
const Condition& geography_condition(const Query& query, const pg::KeyFormat& format,
                                     pg::Parts& parts);

// For the distance between the two or, if the relation is on boxes, between their boxes.
const Metric& geometry_metric(const Query& query, const pg::KeyFormat& format, pg::Parts& parts);
const Metric& geography_metric(const Query& query, const pg::KeyFormat& format, pg::Parts& parts);

inline const Condition& unbounded() { return ConstantCondition::of(Verdict::kMaybe); }
inline const Condition& nothing() { return ConstantCondition::of(Verdict::kNo); }

// Of any other shape only PostGIS can tell what it makes.
inline bool is_predictable(const Shape& shape) {
    return shape.is_understood && !shape.is_irregular && !shape.parts.empty();
}

}  // namespace sfc::postgis
