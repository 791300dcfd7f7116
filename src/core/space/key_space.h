// All that differs between the three kinds of key: cells, and sfc_key on the globe or in the plane.
#pragma once

#include <optional>
#include <string>

#include "core/key/globe/search.h"
#include "core/plane/origin.h"
#include "core/space/prepared.h"

namespace sfc {

class KeySpace {
  public:
    static const KeySpace& cells();
    static const KeySpace& globe(KeyVersion version = KeyVersion::kFirst);
    static const KeySpace& plane(KeyVersion version = KeyVersion::kFirst);

    virtual ~KeySpace() = default;

    // Whether a key names a place on the sphere, and not in a plane of unknown units.
    virtual bool is_on_globe() const { return true; }

    // Whether every value has a key. If not, rows are points of SRID 4326, any other value is an
    // error, and an empty one has a null key.
    virtual bool takes_any_value() const { return true; }

    virtual KeyLayout layout(KeyLevel level) const = 0;

    // A region or an origin, as a search of these keys needs it. The result belongs to `owner`, and
    // knows nothing if the keys cannot tell. Cells are taken to be of points on `map`.
    virtual const Condition& condition(const PlaneRegion& region, const Rect& map,
                                       Prepared& owner) const = 0;
    virtual const Metric& metric(const PlaneOrigin& origin, Prepared& owner) const;

    // A condition or a metric for cells, extended to the shapes that these keys may also hold.
    virtual const Condition& with_shapes(const Condition& points,
                                         const GlobeCondition::Reach& reach, Prepared& owner) const;
    virtual const Metric& with_shapes(const Metric& points, const Vec3& origin, double edge_error,
                                      Prepared& owner) const;

    // `condition`, but in doubt about every row that may be empty.
    virtual const Condition& or_empty(const Condition& condition, Prepared& owner) const = 0;

    // The level, which need not be whole, of a prefix round `key` that is as large as a circle. Its
    // radius is in degrees on the globe, and none if it is not known.
    virtual double level_of_circle(std::optional<double> radius, Key key) const;

    // Appends bytes that tell it from any space which prepares a question differently.
    virtual void append_to(std::string& identity) const;
};

}  // namespace sfc
