#include "postgis/functions/keys.h"

#include "postgis/format/stored_keys.h"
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

Key key_of_geometry(Datum value) { return key_of(value, geometry_key); }
Key key_of_geography(Datum value) { return key_of(value, geography_key); }

SFC_FUNCTION(sfc_key_of_geometry) { return key_of_geometry(PG_GETARG_DATUM(0)); }
SFC_FUNCTION(sfc_key_of_geography) { return key_of_geography(PG_GETARG_DATUM(0)); }

}  // namespace sfc::postgis
