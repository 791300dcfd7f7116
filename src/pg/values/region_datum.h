// The stored form of sfc_region, and regions prepared from it.
//
// A stored region is a varlena that holds the binary form, which starts with a version number,
// and then a fingerprint. A polygon's is the first 16 bytes of the SHA-256 of its binary form, so
// that a prepared polygon can be recognised row after row without reading its vertices. The
// fingerprint of a circle or a box is zeros.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>

#include "core/region/box.h"
#include "core/region/circle.h"
#include "core/region/region_spec.h"
#include "pg/server/border.h"

namespace sfc::pg {

namespace detail {
varlena* store_unsealed(const RegionSpec& spec);
Datum seal_and_validate(varlena* stored);
}  // namespace detail

// Validates and stores the RegionSpec that make_spec() returns. That runs inside guarded().
template <typename MakeSpec>
Datum region_datum(MakeSpec make_spec) {
    return detail::seal_and_validate(guarded([&] { return detail::store_unsealed(make_spec()); }));
}

// The binary form within a stored region. It may detoast, so call it outside guarded().
std::string_view region_bytes(Datum region);

// Keeps prepared polygons, so that each is prepared once however many rows meet it.
class RegionCache {
  public:
    // The region is valid until the next call. Call it outside guarded().
    const Region& prepare(Datum region);

  private:
    const Region& prepare_simple(const RegionSpec& spec);
    const Region& keep(std::shared_ptr<Polygon> polygon);

    std::string last_identity_;
    const Region* last_ = nullptr;
    std::variant<std::monostate, Circle, Box> simple_;
    std::unordered_map<std::string, std::shared_ptr<Polygon>> polygons_;
};

}  // namespace sfc::pg
