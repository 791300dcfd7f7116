// PostGIS's predicates and distances, as operations of the scan.
#pragma once

namespace sfc::postgis {

// Called while the library loads.
void register_operations();

}  // namespace sfc::postgis
