// Recognises PostGIS's objects: by their names, and by being members of its extension.
#pragma once

#include <optional>
#include <string_view>

#include "pg/server/server.h"

namespace sfc::postgis {

struct Signature {
    std::string_view name;
    std::string_view type;  // of its first two arguments
    int argument_count;

    bool operator==(const Signature& other) const {
        return argument_count == other.argument_count && name == other.name && type == other.type;
    }
};

// None unless the function's first argument, and its second if it has one, are of a type with the
// name geometry or geography. The name is in the current memory context.
std::optional<Signature> signature_of(Oid function);

bool is_postgis_function(Oid function);

// ST_Distance(geography, geography, boolean).
Oid find_geography_distance(Oid geography);

}  // namespace sfc::postgis
