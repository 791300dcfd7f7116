// GeoJSON as a region, through the server's JSON parser.
#pragma once

#include <string_view>

#include "pg/server/server.h"

namespace sfc::pg {

// `text` starts with an opening brace.
Datum region_from_geojson(std::string_view text);

}  // namespace sfc::pg
