// Conditions on cells that stand in for PostGIS's predicates between a point and a shape. Each says
// no only where PostGIS must say false, and yes only where it must say true.
#pragma once

#include <optional>

#include "core/region/box.h"
#include "core/region/circle.h"
#include "core/region/lossy_region.h"
#include "core/region/region_condition.h"
#include "core/region/target_metric.h"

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
    std::optional<LossyRegion<Circle>> circles_;
    std::optional<LossyRegion<Box>> boxes_;
    std::optional<LossyShape> corridor_;
    std::optional<RegionCondition> first_;
    std::optional<RegionCondition> second_;
    Junction both_{Junction::Kind::kAll};
};

// Geography's <->, which differs by at most `error` metres from the distance to a position.
class GeographyMetric final : public TargetMetric {
  public:
    GeographyMetric(LonLat origin, double error) : TargetMetric(Target(origin)), error_(error) {}

    DistanceRange row_distance(Key key, double bound) const override;

  private:
    double error_;
};

// The result may be in `room`.
const Metric& metric_from(const Shape& shape, std::optional<GeographyMetric>& room);

}  // namespace sfc::postgis
