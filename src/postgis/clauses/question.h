// One call of a PostGIS function, with values for all its arguments but the row.
#pragma once

#include <string>
#include <string_view>

#include "core/shape/shape.h"
#include "core/space/key_space.h"
#include "postgis/clauses/spheroid.h"
#include "postgis/clauses/test.h"
#include "postgis/format/stored_format.h"

namespace sfc::postgis {

// How far PostGIS's rounding and tolerances can move a distance on the globe, in radians: a
// millimetre to a point, and a metre to an edge. Whether a point is abreast of an edge it decides
// from cosines, which resolve only 0.2 m.
inline constexpr double kPointError = 0.001 / kEarthRadius;
inline constexpr double kArcError = 1 / kEarthRadius;

// Its functions run inside guarded().
struct Question {
    Type type;
    Test test;
    StoredHeader header;
    std::string_view bytes = {};  // of the whole value, if needs_bytes()
    double distance = 0;          // metres for geography, and the coordinates' units for geometry
    Radii radii{};                // for geography

    bool needs_bytes() const {
        return header.is_known && !header.point && !header.is_empty &&
               !(header.box && traits(test).is_on_boxes);
    }

    // It is not understood if the header is not known.
    Shape shape() const;

    // The stored box of every row that passes meets this. None unless the header alone tells.
    std::optional<Rect> reach_by_box() const;

    // Sets the condition or, for an ordering, the metric.
    //
    // A condition says no only where PostGIS must say false, and yes only where it must say true
    // for a point or a plain shape of the same SRID. Where nothing is certain, as when PostGIS will
    // refuse the call, it is unbounded().
    void prepare(const KeySpace& space, Prepared& prepared) const;

    // All that prepare() depends on besides the shape, as bytes.
    void append_to(std::string& identity, const KeySpace& space) const;
};

// The four cases of Question::prepare().
const Condition& geometry_condition(const Question& question, const KeySpace& space,
                                    Prepared& owner);
const Condition& geography_condition(const Question& question, const KeySpace& space,
                                     Prepared& owner);
const Metric& geometry_metric(const Question& question, const KeySpace& space, Prepared& owner);
const Metric& geography_metric(const Question& question, const KeySpace& space, Prepared& owner);

// The box that geometry's operators compare; none if that is not certain.
std::optional<Rect> geometry_box(const Question& question);

// Of any other shape only PostGIS can tell what it makes.
inline bool is_predictable(const Shape& shape) {
    return shape.is_understood && !shape.is_irregular && !shape.parts.empty();
}

}  // namespace sfc::postgis
