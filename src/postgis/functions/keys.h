// sfc_key() of geometry and of geography. Neither raises an error for any value.
#pragma once

#include "core/search/prefix.h"
#include "pg/server/server.h"

namespace sfc::postgis {

// They may fetch the start of a toasted value, so call them outside guarded().
Key key_of_geometry(Datum value);
Key key_of_geography(Datum value);

}  // namespace sfc::postgis
