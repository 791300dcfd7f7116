// Makes ST_Extent known to the planner.
#pragma once

namespace sfc::postgis {

// Called while the library loads.
void register_extent();

}  // namespace sfc::postgis
