// sfc_key() of geometry and of geography. Neither raises an error for any value.
#pragma once

#include "core/key/format/sections.h"
#include "pg/server/server.h"

namespace sfc::postgis {

// They may fetch the start of a toasted value, so call them outside guarded().
Key key_of_geometry(Datum value, KeyVersion version);
Key key_of_geography(Datum value, KeyVersion version);

}  // namespace sfc::postgis
