// The type sfc_key: input and output, its order, and the keys of the server's own geometric types.
#include "core/key/bucket.h"
#include "core/key/format/plane_key.h"
#include "core/key/key_text.h"
#include "pg/values/datum.h"

extern "C" {
#include "libpq/pqformat.h"
#include "utils/sortsupport.h"
}

namespace sfc::pg {

SFC_FUNCTION(sfc_key_in) {
    return guarded([&] { return parse_key(PG_GETARG_CSTRING(0)); });
}

SFC_FUNCTION(sfc_key_out) {
    PG_RETURN_CSTRING(guarded([&] { return to_server_string(format_key(PG_GETARG_DATUM(0))); }));
}

SFC_FUNCTION(sfc_key_recv) {
    auto* message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
    if (const int size = message->len - message->cursor; size < static_cast<int>(sizeof(Key))) {
        ereport(ERROR, (errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                        errmsg("binary form of sfc_key has %d bytes instead of 8", size)));
    }
    PG_RETURN_INT64(pq_getmsgint64(message));
}

// Keys use all 64 bits and sort without a sign, so the server's bigint functions do not serve.
SFC_FUNCTION(sfc_key_lt) { PG_RETURN_BOOL(PG_GETARG_DATUM(0) < PG_GETARG_DATUM(1)); }
SFC_FUNCTION(sfc_key_le) { PG_RETURN_BOOL(PG_GETARG_DATUM(0) <= PG_GETARG_DATUM(1)); }
SFC_FUNCTION(sfc_key_gt) { PG_RETURN_BOOL(PG_GETARG_DATUM(0) > PG_GETARG_DATUM(1)); }
SFC_FUNCTION(sfc_key_ge) { PG_RETURN_BOOL(PG_GETARG_DATUM(0) >= PG_GETARG_DATUM(1)); }

SFC_FUNCTION(sfc_key_cmp) {
    PG_RETURN_INT32(ssup_datum_unsigned_cmp(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1), nullptr));
}

// The server's sort has a loop of its own for this very comparator.
SFC_FUNCTION(sfc_key_sortsupport) {
    reinterpret_cast<SortSupport>(PG_GETARG_POINTER(0))->comparator = ssup_datum_unsigned_cmp;
    PG_RETURN_VOID();
}

SFC_FUNCTION(sfc_key_of_point) {
    const Point* point = PG_GETARG_POINT_P(0);
    return plane_key(Vec2{point->x, point->y});
}

SFC_FUNCTION(sfc_key_of_box) {
    const BOX* box = PG_GETARG_BOX_P(0);
    return plane_key(Rect{{box->low.x, box->low.y}, {box->high.x, box->high.y}});
}

SFC_FUNCTION(sfc_bucket) {
    return guarded([&] { return bucket_of(PG_GETARG_DATUM(0), PG_GETARG_FLOAT8(1)); });
}

SFC_FUNCTION(sfc_key_center) {
    const std::optional<Vec2> center = center_of_key(PG_GETARG_DATUM(0));
    if (!center) PG_RETURN_NULL();
    return point_datum(center->x, center->y);
}

}  // namespace sfc::pg
