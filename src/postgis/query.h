// One call of a PostGIS function, with values for all its arguments but the row.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/shape/shape.h"
#include "pg/clauses/parts.h"
#include "postgis/spheroid.h"
#include "postgis/stored_format.h"

namespace sfc::postgis {

enum class Type : std::uint8_t { kGeometry, kGeography };

// How far PostGIS's rounding and tolerances can move a distance on the globe, in radians: a
// millimetre to a point, and a metre to an edge. Whether a point is abreast of an edge it decides
// from cosines, which resolve only 0.2 m.
inline constexpr double kPointError = 0.001 / kEarthRadius;
inline constexpr double kArcError = 1 / kEarthRadius;

// What a function asks of the row and the shape.
enum class Relation : std::uint8_t {
    // Operators on boxes. These alone do not compare SRIDs, and need no vertex.
    kBoxesMeet,
    kInBox,
    kHoldsBox,
    kSameBox,

    // These hold if they do for any one point of the row.
    kNear,   // within the distance
    kBelow,  // a distance is less than that, or at most that
    kIntersects,

    kInShape,  // holds well within a polygon, and fails well outside the shape
    kMayMeet,  // fails beyond the distance; nothing else is certain
    kHoldsShape,
    kEquals,
};

constexpr bool is_on_boxes(Relation relation) { return relation <= Relation::kSameBox; }

// From PostGIS 3.5 on, an empty value has a box of NaNs, which holds every box and lies in every
// one.
constexpr bool compares_empty_boxes(Relation relation) {
    return relation == Relation::kInBox || relation == Relation::kHoldsBox;
}

// Whether it may hold for an empty row.
constexpr bool matches_empty(Relation relation) {
    return relation == Relation::kSameBox || relation == Relation::kEquals ||
           compares_empty_boxes(relation);
}

// The same relation, with the row and the shape in each other's places.
constexpr Relation converse(Relation relation) {
    if (relation == Relation::kInBox) return Relation::kHoldsBox;
    if (relation == Relation::kHoldsBox) return Relation::kInBox;
    if (relation == Relation::kInShape) return Relation::kHoldsShape;
    return relation == Relation::kHoldsShape ? Relation::kInShape : relation;
}

struct Query {
    Type type;
    Relation relation;
    StoredHeader header;
    std::string_view bytes = {};  // of the whole value, if needs_bytes()
    double distance = 0;          // metres for geography, and the coordinates' units for geometry
    Radii radii{};                // for geography

    bool needs_bytes() const {
        return header.is_known && !header.point && !header.is_empty &&
               !(header.box && is_on_boxes(relation));
    }

    // These two run inside guarded(). The shape is not understood if the header is not known.
    Shape shape() const;

    // All that it asks besides the shape, as bytes that tell it from other questions.
    void append_question(std::string& identity) const;
};

// What a Query is made into.
struct Prepared {
    pg::Parts parts;
    const Condition* condition = nullptr;
    const Metric* metric = nullptr;

    std::size_t memory_used() const { return parts.memory_used(); }
};

template <typename... Values>
void append_bytes(std::string& bytes, const Values&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof(values)), ...);
}

// A Condition says no only where PostGIS must say false, and yes only where it must say true for a
// point or a plain shape of the same SRID. Where nothing is certain, as when PostGIS will refuse
// the call, it is ConstantCondition::of(Verdict::kMaybe). These run inside guarded().
const Condition& geometry_condition(const Query& query, const pg::KeyFormat& format,
                                    pg::Parts& parts);
const Condition& geography_condition(const Query& query, const pg::KeyFormat& format,
                                     pg::Parts& parts);

// For the distance between the two or, if the relation is on boxes, between their boxes.
const Metric& geometry_metric(const Query& query, const pg::KeyFormat& format, pg::Parts& parts);
const Metric& geography_metric(const Query& query, const pg::KeyFormat& format, pg::Parts& parts);

inline const Condition& condition_of(const Query& query, const pg::KeyFormat& format,
                                     pg::Parts& parts) {
    return (query.type == Type::kGeometry ? geometry_condition : geography_condition)(query, format,
                                                                                      parts);
}
inline const Metric& metric_of(const Query& query, const pg::KeyFormat& format, pg::Parts& parts) {
    return (query.type == Type::kGeometry ? geometry_metric : geography_metric)(query, format,
                                                                                parts);
}

inline const Condition& unbounded() { return ConstantCondition::of(Verdict::kMaybe); }
inline const Condition& nothing() { return ConstantCondition::of(Verdict::kNo); }

// Of any other shape only PostGIS can tell what it makes.
inline bool is_predictable(const Shape& shape) {
    return shape.is_understood && !shape.is_irregular && !shape.parts.empty();
}

}  // namespace sfc::postgis
