// Conditions on cells that stand in for PostGIS's predicates between a point and a shape. Each says
// no only where PostGIS must say false, and yes only where it must say true.
#pragma once

#include <optional>

#include "core/region/box.h"
#include "core/region/circle.h"
#include "core/region/corridor.h"
#include "core/search/condition.h"
#include "pg/clauses/operation.h"

namespace sfc::postgis {

// What is asked of a row's point.
struct Question {
    enum class Kind : std::uint8_t {
        kWithinDistance,
        kInShape,       // intersects, is within, is covered by
        kHoldsShape,    // contains or covers it, which only the same point can
        kInBoundingBox  // for geometry only
    };

    Kind kind;
    double distance = 0;  // metres for geography, degrees for geometry
    bool uses_spheroid = true;

    bool operator==(const Question& other) const {
        return kind == other.kind && distance == other.distance &&
               uses_spheroid == other.uses_spheroid;
    }
};

// A result is valid until the next call. For a shape that cannot be bounded, or that PostGIS will
// refuse, it is ConstantCondition::of(Verdict::kMaybe).
class StandIn {
  public:
    const Condition& for_geography(const Shape& shape, Question question);
    const Condition& for_geometry(const Shape& shape, Question question);

  private:
    std::optional<Bracket<Circle>> circles_;
    std::optional<Bracket<Box>> boxes_;
    std::optional<Corridor> corridor_;
    std::optional<RegionCondition> first_;
    std::optional<RegionCondition> second_;
    Junction both_{Junction::Kind::kAll};
};

// Where to measure from for geography's <->; none if the shape is empty.
std::optional<pg::Origin> origin_of(const Shape& shape);

}  // namespace sfc::postgis
