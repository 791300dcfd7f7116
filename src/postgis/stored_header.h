// What the first bytes of a PostGIS value say: enough to key it, however large it is.
//
// This is the one place that knows how PostGIS stores a value. That layout is its on-disk format,
// which pg_upgrade keeps; it has two versions, and any later one reads as unknown.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/plane/rect.h"
#include "pg/server/server.h"

namespace sfc::postgis {

struct StoredHeader {
    bool is_known = false;  // or else nothing below means anything
    std::int32_t srid = 0;
    bool is_empty = false;  // it has no vertex or member at all
    bool has_only_m = false;
    std::optional<Vec2> point;  // if it is one

    // The box that PostGIS keeps with all but the smallest values, and that its operators go by:
    // the least and greatest x, y and, for geography, z.
    std::optional<std::array<float, 6>> box;

    // It may fetch the start of a toasted value, so call it outside guarded().
    static StoredHeader of(Datum value);
};

// As SourceChecks: a value's SRID, and the one that it has when cast to geography.
int srid_of(Datum value);
int srid_as_geography(Datum value);

}  // namespace sfc::postgis
