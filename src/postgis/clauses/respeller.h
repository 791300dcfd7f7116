// Clauses that say near or meets in some other way than by a call of an operation.
#pragma once

namespace sfc::postgis {

// Called while the library loads.
void register_spellings();

}  // namespace sfc::postgis
