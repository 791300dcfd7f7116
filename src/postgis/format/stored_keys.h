// The sfc_key of a stored geometry or geography. Any bytes at all have one.
#pragma once

#include "core/key/format/sections.h"
#include "postgis/format/stored_format.h"

namespace sfc::postgis {

// Whether the key takes more than the header. Such a value nearly always has one or two vertices.
inline bool key_needs_vertices(const StoredHeader& header) {
    return header.is_known && !header.is_empty && !header.point && !header.box;
}

// `bytes` is the whole value, and is read only if the key needs its vertices.
Key geometry_key(const StoredHeader& header, std::string_view bytes, KeyVersion version);
Key geography_key(const StoredHeader& header, std::string_view bytes, KeyVersion version);

}  // namespace sfc::postgis
