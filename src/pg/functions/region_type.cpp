// The type sfc_region: input, output and constructors.
#include "core/support/interrupt.h"
#include "core/support/text.h"
#include "pg/values/datum.h"
#include "pg/values/geojson_text.h"
#include "pg/values/region_datum.h"

extern "C" {
#include "libpq/pqformat.h"
#include "utils/builtins.h"
}

namespace sfc::pg {
namespace {

Datum polygon_datum(Span<const POLYGON*> polygons) {
    return region_datum([&] {
        std::size_t vertex_count = 0;
        for (const POLYGON* polygon : polygons) vertex_count += polygon->npts;
        check_vertex_count(vertex_count);
        PolygonSpec spec = {{}, EdgeKind::kGreatCircle};
        for (const POLYGON* polygon : polygons) {
            check_interrupt();
            Ring& ring = spec.rings.emplace_back();
            ring.reserve(polygon->npts);
            for (int i = 0; i < polygon->npts; ++i) {
                check_interrupt(i);
                ring.push_back({polygon->p[i].x, polygon->p[i].y});
            }
        }
        return RegionSpec(std::move(spec));
    });
}

Datum region_from_text(std::string_view text) {
    const std::string_view start = guarded([text] { return skip_space(text); });
    if (start.substr(0, 1) == "{") return region_from_geojson(start);
    return region_datum([text] { return parse_region(text); });
}

}  // namespace

SFC_FUNCTION(sfc_region_in) { return region_from_text(PG_GETARG_CSTRING(0)); }

SFC_FUNCTION(sfc_region_out) {
    const std::string_view bytes = region_bytes(PG_GETARG_DATUM(0));
    PG_RETURN_CSTRING(
        guarded([&] { return to_server_string(format_region(deserialize_region(bytes))); }));
}

SFC_FUNCTION(sfc_region_recv) {
    auto* message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
    const int size = message->len - message->cursor;
    const std::string_view bytes(pq_getmsgbytes(message, size), size);
    return region_datum([&] { return deserialize_region(bytes); });
}

SFC_FUNCTION(sfc_region_send) {
    const std::string_view bytes = region_bytes(PG_GETARG_DATUM(0));
    StringInfoData message;
    pq_begintypsend(&message);
    appendBinaryStringInfo(&message, bytes.data(), static_cast<int>(bytes.size()));
    PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

SFC_FUNCTION(sfc_circle) {
    return region_datum([&] {
        return CircleSpec{{PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1)}, PG_GETARG_FLOAT8(2)};
    });
}

SFC_FUNCTION(sfc_box) {
    return region_datum([&] {
        return BoxSpec{{PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1)},
                       {PG_GETARG_FLOAT8(2), PG_GETARG_FLOAT8(3)}};
    });
}

SFC_FUNCTION(sfc_polygon) {
    const POLYGON* polygon = PG_GETARG_POLYGON_P(0);
    return polygon_datum({&polygon, 1});
}

// A literal without a type would otherwise fit both of the other two equally well.
SFC_FUNCTION(sfc_polygon_text) {
    // No built-in polygon has any of these before its first bracket, and every region's text does.
    const std::string_view given = text_arg(fcinfo, 0);
    if (given.find_first_of("{PpBbCc") < given.find('(')) return region_from_text(given);
    const Datum ring = CStringGetDatum(TextDatumGetCString(PG_GETARG_DATUM(0)));
    const POLYGON* polygon = DatumGetPolygonP(DirectFunctionCall1(poly_in, ring));
    return polygon_datum({&polygon, 1});
}

SFC_FUNCTION(sfc_polygon_rings) {
    Datum* elements = nullptr;
    bool* nulls = nullptr;
    int count = 0;
    deconstruct_array(PG_GETARG_ARRAYTYPE_P(0), POLYGONOID, -1, false, TYPALIGN_DOUBLE, &elements,
                      &nulls, &count);
    auto* rings = static_cast<const POLYGON**>(palloc(count * sizeof(void*)));
    for (int i = 0; i < count; ++i) {
        if (nulls[i]) {
            ereport(ERROR,
                    (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("ring %d is null", i + 1)));
        }
        rings[i] = DatumGetPolygonP(elements[i]);
    }
    return polygon_datum({rings, static_cast<std::size_t>(count)});
}

}  // namespace sfc::pg
