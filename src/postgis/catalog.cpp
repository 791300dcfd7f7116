#include "postgis/catalog.h"

#include <array>
#include <utility>

extern "C" {
#include "access/htup_details.h"
#include "catalog/dependency.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/syscache.h"
}

namespace sfc::postgis {
namespace {

// Functions that were found to be PostGIS's since any function last changed.
std::array<Oid, 251> known_members = {};

void forget_members(Datum /*argument*/, int /*cache*/, uint32 /*hash*/) { known_members = {}; }

FormData_pg_type type_row(Oid type) {
    HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
    if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for type %u", type);
    const FormData_pg_type row = *reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple));
    ReleaseSysCache(tuple);
    return row;
}

}  // namespace

std::optional<Signature> signature_of(Oid function) {
    if (function < FirstNormalObjectId) return std::nullopt;
    HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for function %u", function);
    const auto* row = reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple));
    const Oid* types = row->proargtypes.values;
    std::optional<Signature> signature;
    if (row->pronargs > 0 && types[0] >= FirstNormalObjectId &&
        (row->pronargs == 1 || types[1] == types[0] || types[1] < FirstNormalObjectId)) {
        const NameData type = type_row(types[0]).typname;
        const std::string_view name = NameStr(type);
        if (name == "geometry" || name == "geography") {
            signature = {name == "geometry" ? Type::kGeometry : Type::kGeography,
                         pstrdup(NameStr(row->proname)), row->pronargs};
        }
    }
    ReleaseSysCache(tuple);
    return signature;
}

// Membership is in no cache of the server's, and to look it up costs more than the rest of
// planning.
bool is_postgis_function(Oid function, const Signature& signature) {
    if (!(signature_of(function) == signature)) return false;
    static bool is_watching = false;
    if (!std::exchange(is_watching, true))
        CacheRegisterSyscacheCallback(PROCOID, forget_members, 0);
    Oid& slot = known_members[function % known_members.size()];
    if (slot == function) return true;
    const Oid extension = getExtensionOfObject(ProcedureRelationId, function);
    if (!OidIsValid(extension) || extension != get_extension_oid("postgis", true)) return false;
    slot = function;
    return true;
}

Oid find_geography_distance(Oid geography) {
    const std::array<Oid, 3> types = {geography, geography, BOOLOID};
    const Oid function =
        GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum("st_distance"),
                        PointerGetDatum(buildoidvector(types.data(), types.size())),
                        ObjectIdGetDatum(type_row(geography).typnamespace));
    if (!OidIsValid(function) ||
        !is_postgis_function(function, {Type::kGeography, "st_distance", 3})) {
        ereport(ERROR,
                (errcode(ERRCODE_UNDEFINED_FUNCTION),
                 errmsg("PostGIS has no function ST_Distance(geography, geography, boolean)")));
    }
    return function;
}

}  // namespace sfc::postgis
