#include "postgis/clauses/extent.h"

#include "pg/clauses/extent_call.h"
#include "postgis/catalog.h"
#include "postgis/format/bounds.h"
#include "postgis/value.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_aggregate.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace sfc::postgis {
namespace {

// The start of a box3d. Tables store that type, so its layout cannot change.
struct StoredBox {
    Vec3 low;
    Vec3 high;
};

constexpr int kStoredBoxBytes = sizeof(StoredBox) + sizeof(std::int32_t);

// In PostGIS 3.3 to 3.6 that is ST_CombineBBox(box3d, geometry).
Oid find_transition(Oid aggregate) {
    if (!is_postgis_function(aggregate, {Type::kGeometry, "st_extent", 1})) return InvalidOid;
    HeapTuple tuple = SearchSysCache1(AGGFNOID, ObjectIdGetDatum(aggregate));
    if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for aggregate %u", aggregate);
    const FormData_pg_aggregate row = *reinterpret_cast<Form_pg_aggregate>(GETSTRUCT(tuple));
    ReleaseSysCache(tuple);
    return get_typlen(row.aggtranstype) == kStoredBoxBytes && !func_strict(row.aggtransfn)
               ? row.aggtransfn
               : InvalidOid;
}

// The aggregate goes by the vertices, and has its own ways with arcs, holes and NaN. So it is asked
// itself, as if this were its first row; see BOX3D_combine().
pg::RowBox box_of(FmgrInfo* transition, Datum value) {
    LOCAL_FCINFO(call, 2);
    InitFunctionCallInfoData(*call, transition, 2, InvalidOid, nullptr, nullptr);
    call->args[0] = {0, true};
    call->args[1] = {value, false};
    const Datum state = FunctionCallInvoke(call);
    if (call->isnull) return {};
    const auto [low, high] = *reinterpret_cast<const StoredBox*>(DatumGetPointer(state));
    const Rect box = {{low.x, low.y}, {high.x, high.y}};
    return {box, !stored_rect(header_of(value)).value_or(kWholePlane).contains(box)};
}

}  // namespace

void register_extent() { pg::register_extent_aggregate({find_transition, box_of}); }

}  // namespace sfc::postgis
