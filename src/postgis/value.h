// PostGIS values as Datums: their stored bytes, and their types' binary I/O functions.
#pragma once

#include <algorithm>
#include <string_view>

#include "core/shape/wkb.h"
#include "pg/server/border.h"
#include "pg/server/compat.h"
#include "postgis/format/stored_format.h"

namespace sfc::postgis {

inline constexpr std::int32_t kWgs84 = 4326;

// Zero if there is none. PostGIS keeps it in 21 bits, above the lowest 8; see TYPMOD_GET_SRID().
inline std::int32_t srid_in(int32 type_modifier) {
    return std::max(type_modifier, 0) >> 8 & 0x1FFFFF;
}

// None if the value is compressed, or stored out of line.
inline std::optional<std::string_view> bytes_in_place(Datum value) {
    const auto* stored = reinterpret_cast<const varlena*>(DatumGetPointer(value));
    if (VARATT_IS_EXTERNAL(stored) || VARATT_IS_COMPRESSED(stored)) return std::nullopt;
    return std::string_view(VARDATA_ANY(stored), VARSIZE_ANY_EXHDR(stored));
}

// These may fetch all of a toasted value, or its start, so call them outside guarded().
std::string_view bytes_of(Datum value);
StoredHeader header_of(Datum value);

// The well-known binary of the function's first argument.
std::string_view wkb_argument(FunctionCallInfo fcinfo);

Datum value_from_wkb(Oid type, Span<char> wkb);

// A value of the function's result type.
Datum result_from_wkb(FunctionCallInfo fcinfo, Span<char> wkb);

// The same for the Shape that make_shape() returns. That runs inside guarded().
template <typename MakeShape>
Datum shape_result(FunctionCallInfo fcinfo, MakeShape make_shape) {
    return result_from_wkb(fcinfo,
                           pg::guarded([&] { return pg::to_server(format_wkb(make_shape())); }));
}

}  // namespace sfc::postgis
