// A key space as it is seen by a question about a shape that is derived from the row.
#pragma once

#include "core/lonlat/derivation.h"
#include "core/space/key_space.h"

namespace sfc {

// Derived shapes lie in a plane, whatever the keys are. What it prepares outlives it.
class DerivedSpace final : public KeySpace {
  public:
    DerivedSpace(const KeySpace& keys, const Derivation& derivation)
        : keys_(keys), derivation_(derivation) {}

    bool is_on_globe() const override { return false; }
    KeyLayout layout(KeyLevel level) const override { return keys_.layout(level); }

    const Condition& condition(const PlaneRegion& region, const Rect& map,
                               Prepared& owner) const override {
        return keys_.condition(
            derivation_.is_identity() ? region : owner.make<DerivedRegion>(region, derivation_),
            map, owner);
    }
    const Metric& metric(const PlaneOrigin& origin, Prepared& owner) const override {
        if (keys_.is_on_globe()) return Metric::unknown();
        return keys_.metric(owner.make<DerivedOrigin>(origin, derivation_), owner);
    }
    const Condition& or_empty(const Condition& condition, Prepared& owner) const override {
        return keys_.or_empty(condition, owner);
    }

    void append_to(std::string& identity) const override {
        keys_.append_to(identity);
        identity.append(reinterpret_cast<const char*>(&derivation_), sizeof(derivation_));
    }

  private:
    const KeySpace& keys_;
    Derivation derivation_;
};

}  // namespace sfc
