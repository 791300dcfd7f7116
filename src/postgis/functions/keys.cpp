#include "postgis/functions/keys.h"

#include "postgis/format/stored_keys.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

using KeyFromBytes = Key (*)(const StoredHeader&, std::string_view, KeyVersion);

Key key_of(Datum value, KeyVersion version, KeyFromBytes from_bytes) {
    const StoredHeader header = header_of(value);
    const std::string_view bytes =
        key_needs_vertices(header) ? bytes_of(value) : std::string_view();
    return pg::guarded([&] { return from_bytes(header, bytes, version); });
}

// The second argument, if the function has one.
KeyVersion version_argument(FunctionCallInfo fcinfo) {
    const int32 format = PG_NARGS() > 1 ? PG_GETARG_INT32(1) : 1;
    if (format != 1 && format != 2) {
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("key format %d does not exist", format),
                        errdetail("The formats are 1 and 2."), errhint("Use 2 for a new index.")));
    }
    return static_cast<KeyVersion>(format);
}

}  // namespace

Key key_of_geometry(Datum value, KeyVersion version) {
    return key_of(value, version, geometry_key);
}
Key key_of_geography(Datum value, KeyVersion version) {
    return key_of(value, version, geography_key);
}

SFC_FUNCTION(sfc_key_of_geometry) {
    return key_of_geometry(PG_GETARG_DATUM(0), version_argument(fcinfo));
}
SFC_FUNCTION(sfc_key_of_geography) {
    return key_of_geography(PG_GETARG_DATUM(0), version_argument(fcinfo));
}

}  // namespace sfc::postgis
