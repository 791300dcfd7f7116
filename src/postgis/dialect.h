// PostGIS's predicates and distance, as operations of the scan.
#pragma once

#include "pg/clauses/operation.h"

namespace sfc::postgis {

extern const pg::Dialect kDialect;

}  // namespace sfc::postgis
