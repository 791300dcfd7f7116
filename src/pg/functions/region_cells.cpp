// SQL functions that turn a region into cells or key ranges.
#include "core/region/cover.h"
#include "pg/functions/set_function.h"
#include "pg/values/datum.h"
#include "pg/values/region_datum.h"

namespace sfc::pg {
namespace {

// The first argument, prepared for as long as the current memory context lives.
const Region& region_arg(FunctionCallInfo fcinfo) {
    return make_in<RegionArgument>(CurrentMemoryContext)->prepare(PG_GETARG_DATUM(0));
}

}  // namespace

SFC_FUNCTION(sfc_cover) {
    const auto list = [&] {
        const Region& region = region_arg(fcinfo);
        return guarded([&] { return to_server(cover(region, PG_GETARG_INT32(1))); });
    };
    return cell_rows(fcinfo, list);
}

SFC_FUNCTION(sfc_ranges) {
    const auto list = [&] {
        const Region& region = region_arg(fcinfo);
        return guarded([&] { return to_server(cover_ranges(region, PG_GETARG_INT32(1))); });
    };
    return list_rows(fcinfo, list, [&](KeyRange range) {
        return pair_row(fcinfo, to_datum(Cell(range.first)), to_datum(Cell(range.last)));
    });
}

SFC_FUNCTION(sfc_fill) {
    return stream_rows(
        fcinfo,
        [&] { return make_in<Fill>(CurrentMemoryContext, region_arg(fcinfo), PG_GETARG_INT32(1)); },
        [](Fill& fill) -> std::optional<Datum> {
            const std::optional<Cell> cell = guarded([&] { return fill.next(); });
            if (!cell) return std::nullopt;
            return to_datum(*cell);
        });
}

}  // namespace sfc::pg
