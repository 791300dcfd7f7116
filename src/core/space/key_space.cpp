#include "core/space/key_space.h"

#include <cmath>

#include "core/key/layout.h"
#include "core/key/plane/search.h"
#include "core/lonlat/cells_on_map.h"

namespace sfc {
namespace {

class Cells final : public KeySpace {
  public:
    bool takes_any_value() const override { return false; }
    KeyLayout layout(KeyLevel level) const override { return cell_layout(level); }

    const Condition& condition(const PlaneRegion& region, const Rect& map,
                               Prepared& owner) const override {
        return owner.make<CellsInPlaneRegion>(region, map);
    }
    const Metric& metric(const PlaneOrigin& origin, Prepared& owner) const override {
        return owner.make<CellsFromOrigin>(origin);
    }
    const Condition& with_shapes(const Condition& points, const GlobeCondition::Reach& /*reach*/,
                                 Prepared& /*owner*/) const override {
        return points;
    }
    const Metric& with_shapes(const Metric& points, const Vec3& /*origin*/, double /*edge_error*/,
                              Prepared& /*owner*/) const override {
        return points;
    }
    const Condition& or_empty(const Condition& condition, Prepared& owner) const override {
        return owner.make<OrKey>(condition, kNullKey);
    }
};

// A collection of empty members has the unbounded key.
const Condition& or_empty_in(const Sections& sections, const Condition& condition,
                             Prepared& owner) {
    const Condition& or_unbounded = owner.make<OrKey>(condition, sections.unbounded_key());
    return owner.make<OrKey>(or_unbounded, sections.empty_key());
}

class GlobeKeys final : public KeySpace {
  public:
    explicit GlobeKeys(KeyVersion version) : version_(version) {}

    KeyLayout layout(KeyLevel /*level*/) const override { return layout_of(kGlobe, version_); }

    // The edges of a shape are straight on the globe, so its key does not tell where they are on a
    // map.
    const Condition& condition(const PlaneRegion& region, const Rect& map,
                               Prepared& owner) const override {
        return owner.make<GlobeCondition>(owner.make<CellsInPlaneRegion>(region, map),
                                          kWholeSphere);
    }
    const Condition& with_shapes(const Condition& points, const GlobeCondition::Reach& reach,
                                 Prepared& owner) const override {
        return *(owner.globe_condition = &owner.make<GlobeCondition>(points, reach));
    }
    const Metric& with_shapes(const Metric& points, const Vec3& origin, double edge_error,
                              Prepared& owner) const override {
        return *(owner.globe_metric = &owner.make<GlobeMetric>(points, origin, edge_error));
    }
    const Condition& or_empty(const Condition& condition, Prepared& owner) const override {
        return or_empty_in(kGlobe, condition, owner);
    }

  private:
    KeyVersion version_;
};

class PlaneKeys final : public KeySpace {
  public:
    explicit PlaneKeys(KeyVersion version) : version_(version) {}

    bool is_on_globe() const override { return false; }
    KeyLayout layout(KeyLevel /*level*/) const override { return layout_of(kPlane, version_); }

    const Condition& condition(const PlaneRegion& region, const Rect& /*map*/,
                               Prepared& owner) const override {
        return owner.make<PlaneCondition>(region);
    }
    const Metric& metric(const PlaneOrigin& origin, Prepared& owner) const override {
        owner.plane_origin = &origin;
        return owner.make<PlaneMetric>(origin);
    }
    const Condition& or_empty(const Condition& condition, Prepared& owner) const override {
        return or_empty_in(kPlane, condition, owner);
    }
    double level_of_circle(std::optional<double> radius, Key key) const override {
        return plane_level(key, kPi * std::pow(radius.value_or(0), 2));
    }

  private:
    KeyVersion version_;
};

const Cells kCells;
const GlobeKeys kGlobeKeys(KeyVersion::kFirst);
const GlobeKeys kFineGlobeKeys(KeyVersion::kFine);
const PlaneKeys kPlaneKeys(KeyVersion::kFirst);
const PlaneKeys kFinePlaneKeys(KeyVersion::kFine);

}  // namespace

const KeySpace& KeySpace::cells() { return kCells; }

const KeySpace& KeySpace::globe(KeyVersion version) {
    return version == KeyVersion::kFirst ? kGlobeKeys : kFineGlobeKeys;
}

const KeySpace& KeySpace::plane(KeyVersion version) {
    return version == KeyVersion::kFirst ? kPlaneKeys : kFinePlaneKeys;
}

const Metric& KeySpace::metric(const PlaneOrigin& /*origin*/, Prepared& /*owner*/) const {
    return Metric::unknown();
}

const Condition& KeySpace::with_shapes(const Condition& /*points*/,
                                       const GlobeCondition::Reach& /*reach*/,
                                       Prepared& /*owner*/) const {
    return unbounded();
}

const Metric& KeySpace::with_shapes(const Metric& /*points*/, const Vec3& /*origin*/,
                                    double /*edge_error*/, Prepared& /*owner*/) const {
    return Metric::unknown();
}

void KeySpace::append_to(std::string& identity) const {
    const auto address = reinterpret_cast<std::uintptr_t>(this);
    identity.append(reinterpret_cast<const char*>(&address), sizeof(address));
}

double KeySpace::level_of_circle(std::optional<double> radius, Key /*key*/) const {
    // In steradians: a region of which nothing is known is taken to be a large city.
    constexpr double kUnknownSize = 2e-5;
    const double angle = std::min(radius.value_or(0) * kRadiansPerDegree, kPi);
    const double steradians = radius ? 4 * kPi * std::pow(std::sin(angle / 2), 2) : kUnknownSize;
    return std::log2(4 * kPi / kRootCount / std::max(steradians, 1e-20));
}

}  // namespace sfc
