// Recognises this library's own objects. Nothing is cached, and no name or schema is trusted:
// only a superuser can bind a C symbol, so this survives renaming, moving and DROP EXTENSION.
#pragma once

#include <string_view>

#include "pg/server/server.h"

namespace sfc::pg {

// The C symbol behind a function of this library, and otherwise empty.
std::string_view own_symbol(Oid function);

// Whether `type` is the type of this library that was made as `name`, or a domain over it.
bool is_own_type(Oid type, const char* name);

// Whether this B-tree operator family sorts `type` as sfc_cell or as sfc_key.
bool is_curve_order(Oid family, Oid type);

// The function of this library that is named after `symbol` and lives beside one of its types.
// InvalidOid if it has been renamed.
Oid find_own_function(const char* symbol, Oid own_type);

}  // namespace sfc::pg
