// The operators and functions that relate a cell to a region or measure its distance. They define
// the right answer: the scan calls the same core functions on the keys that it cannot skip.
#include <optional>

#include "pg/values/datum.h"
#include "pg/values/region_datum.h"

namespace sfc::pg {
namespace {

Verdict judge(FunctionCallInfo fcinfo, int cell_position) {
    const Region& region =
        call_site_state<RegionArgument>(fcinfo).prepare(PG_GETARG_DATUM(1 - cell_position));
    return guarded([&] { return region.judge(cell_arg(fcinfo, cell_position), Rigor::kExact); });
}

// The circle of the previous row, which is usually the circle of this one.
struct LastCircle {
    std::array<Datum, 3> arguments;
    std::optional<Circle> circle;
};

// Likewise.
struct LastOrigin {
    LonLat position;
    std::optional<Origin> origin;
};

Datum distance_datum(FunctionCallInfo fcinfo, Cell cell, LonLat position) {
    auto& last = call_site_state<LastOrigin>(fcinfo);
    PG_RETURN_FLOAT8(guarded([&] {
        if (!last.origin || position.lon != last.position.lon ||
            position.lat != last.position.lat) {
            last.origin.emplace(position);
            last.position = position;
        }
        return last.origin->distance_to(cell).metres();
    }));
}

}  // namespace

SFC_FUNCTION(sfc_cell_touches_region) { PG_RETURN_BOOL(judge(fcinfo, 0) != Verdict::kNo); }

SFC_FUNCTION(sfc_region_touches_cell) { PG_RETURN_BOOL(judge(fcinfo, 1) != Verdict::kNo); }

SFC_FUNCTION(sfc_cell_within_region) { PG_RETURN_BOOL(judge(fcinfo, 0) == Verdict::kYes); }

SFC_FUNCTION(sfc_region_contains_cell) { PG_RETURN_BOOL(judge(fcinfo, 1) == Verdict::kYes); }

SFC_FUNCTION(sfc_dwithin) {
    auto& last = call_site_state<LastCircle>(fcinfo);
    const std::array<Datum, 3> arguments = {PG_GETARG_DATUM(1), PG_GETARG_DATUM(2),
                                            PG_GETARG_DATUM(3)};
    PG_RETURN_BOOL(guarded([&] {
        if (!last.circle || arguments != last.arguments) {
            last.circle.emplace(Origin(LonLat{PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)}),
                                PG_GETARG_FLOAT8(3));
            last.arguments = arguments;
        }
        return last.circle->judge(cell_arg(fcinfo, 0), Rigor::kExact) != Verdict::kNo;
    }));
}

SFC_FUNCTION(sfc_dwithin_cells) {
    PG_RETURN_BOOL(guarded([&] {
        const Circle circle(Origin(cell_arg(fcinfo, 1)), PG_GETARG_FLOAT8(2));
        return circle.judge(cell_arg(fcinfo, 0), Rigor::kExact) != Verdict::kNo;
    }));
}

SFC_FUNCTION(sfc_distance) {
    return distance_datum(fcinfo, cell_arg(fcinfo, 0), {PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)});
}

SFC_FUNCTION(sfc_distance_to_point) {
    return distance_datum(fcinfo, cell_arg(fcinfo, 0), to_position(PG_GETARG_DATUM(1)));
}

SFC_FUNCTION(sfc_distance_from_point) {
    return distance_datum(fcinfo, cell_arg(fcinfo, 1), to_position(PG_GETARG_DATUM(0)));
}

SFC_FUNCTION(sfc_distance_cells) {
    PG_RETURN_FLOAT8(Origin(cell_arg(fcinfo, 1)).distance_to(cell_arg(fcinfo, 0)).metres());
}

}  // namespace sfc::pg
