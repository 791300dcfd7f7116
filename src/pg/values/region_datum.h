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
#include "core/space/prepared.h"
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

// An argument of type sfc_region, which often has the same value as it had for an earlier row.
class RegionArgument {
  public:
    // The region is valid until the next call. Call it outside guarded().
    const Region& prepare(Datum region);

  private:
    const Region& prepare_simple(const RegionSpec& spec);

    std::string last_identity_;
    const Region* last_ = nullptr;
    std::variant<std::monostate, Circle, Box> simple_;
    std::shared_ptr<const Prepared> polygon_;

    // Of toasted polygons, by their TOAST pointers. Those stay unique only for one statement.
    std::unordered_map<std::string, std::string> fingerprints_;
};

}  // namespace sfc::pg
