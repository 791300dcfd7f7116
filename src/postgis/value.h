// PostGIS values, read and made through their types' binary I/O functions.
#pragma once

#include <string_view>

#include "core/shape/wkb.h"
#include "pg/server/border.h"

namespace sfc::postgis {

inline constexpr std::int32_t kWgs84 = 4326;

class ValueReader {
  public:
    // `type` is geometry or geography. The reader lives as long as `context`.
    ValueReader(Oid type, MemoryContext context);

    // The value's well-known binary, in the current memory context. Call it outside guarded().
    std::string_view wkb(Datum value);

  private:
    FmgrInfo send_{};
};

// The well-known binary of the function's first argument.
std::string_view wkb_argument(FunctionCallInfo fcinfo);

// Past our limit on vertices, a shape that is not understood. Call it inside guarded().
Shape parse_any_wkb(std::string_view wkb);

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
