// sfc_key() of geometry and of geography. Neither raises an error for any value.
#include "postgis/stored_keys.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

Key key_of(Datum value, Key (*from_bytes)(const StoredHeader&, std::string_view)) {
    const StoredHeader header = header_of(value);
    const std::string_view bytes =
        key_needs_vertices(header) ? bytes_of(value) : std::string_view();
    return pg::guarded([&] { return from_bytes(header, bytes); });
}

}  // namespace

SFC_FUNCTION(sfc_key_of_geometry) { return key_of(PG_GETARG_DATUM(0), geometry_key); }
SFC_FUNCTION(sfc_key_of_geography) { return key_of(PG_GETARG_DATUM(0), geography_key); }

}  // namespace sfc::postgis
