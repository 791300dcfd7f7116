// Recognises PostGIS's objects: by their names, and by being members of its extension.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "pg/server/server.h"

namespace sfc::postgis {

enum class Type : std::uint8_t { kGeometry, kGeography };

struct Signature {
    Type type;  // of the first argument
    std::string_view name;
    int argument_count;

    bool operator==(const Signature& other) const {
        return argument_count == other.argument_count && name == other.name && type == other.type;
    }
};

// None unless the function's first argument is of a type with the name geometry or geography, and
// its second, if it has one, is of the same type or one of the server's own. The name is in the
// current memory context.
std::optional<Signature> signature_of(Oid function);

// Whether the function has that signature, and is a member of PostGIS.
bool is_postgis_function(Oid function, const Signature& signature);

// ST_Distance(geography, geography, boolean).
Oid find_geography_distance(Oid geography);

}  // namespace sfc::postgis
