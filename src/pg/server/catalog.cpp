#include "pg/server/catalog.h"

#include "pg/server/compat.h"

extern "C" {
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace sfc::pg {
namespace {

std::string_view text_column(HeapTuple function, AttrNumber column) {
    bool is_null = false;
    const Datum value = SysCacheGetAttr(PROCOID, function, column, &is_null);
    return is_null ? "" : TextDatumGetCString(value);
}

}  // namespace

std::string_view own_symbol(Oid function) {
    if (function < FirstNormalObjectId) return {};
    HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    if (!HeapTupleIsValid(tuple)) return {};
    std::string_view symbol;
    if (reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple))->prolang == ClanguageId &&
        text_column(tuple, Anum_pg_proc_probin) == "$libdir/sfcindex") {
        symbol = text_column(tuple, Anum_pg_proc_prosrc);
    }
    ReleaseSysCache(tuple);
    return symbol;
}

bool is_own_type(Oid type, const char* name) {
    Oid input = InvalidOid;
    Oid parameter = InvalidOid;
    getTypeInputInfo(getBaseType(type), &input, &parameter);
    return own_symbol(input) == psprintf("%s_in", name);
}

bool is_curve_order(Oid family, Oid type) {
    if (family < FirstNormalObjectId) return false;
    const std::string_view symbol = own_symbol(get_opfamily_proc(family, type, type, BTORDER_PROC));
    return symbol == "sfc_cell_cmp" || symbol == "sfc_key_cmp";
}

Oid find_own_function(const char* symbol, Oid own_type) {
    HeapTuple type = SearchSysCache1(TYPEOID, ObjectIdGetDatum(own_type));
    if (!HeapTupleIsValid(type)) elog(ERROR, "cache lookup failed for type %u", own_type);
    const Oid schema = reinterpret_cast<Form_pg_type>(GETSTRUCT(type))->typnamespace;
    ReleaseSysCache(type);

    Oid found = InvalidOid;
    CatCList* candidates = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(symbol));
    for (int i = 0; i < candidates->n_members; ++i) {
        const auto* function =
            reinterpret_cast<Form_pg_proc>(GETSTRUCT(&candidates->members[i]->tuple));
        if (function->pronamespace == schema && own_symbol(function->oid) == symbol)
            found = function->oid;
    }
    ReleaseSysCacheList(candidates);
    return found;
}

}  // namespace sfc::pg
