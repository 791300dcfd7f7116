#include "postgis/value.h"

#include "pg/server/compat.h"

extern "C" {
#include "lib/stringinfo.h"
#include "utils/lsyscache.h"
}

namespace sfc::postgis {
namespace {

struct ValueWriter {
    FmgrInfo receive;
    Oid parameter;
};

}  // namespace

ValueReader::ValueReader(Oid type, MemoryContext context) {
    Oid function = InvalidOid;
    bool is_varlena = false;
    getTypeBinaryOutputInfo(type, &function, &is_varlena);
    fmgr_info_cxt(function, &send_, context);
}

std::string_view ValueReader::wkb(Datum value) {
    const bytea* bytes = SendFunctionCall(&send_, value);
    return {VARDATA(bytes), VARSIZE(bytes) - VARHDRSZ};
}

std::string_view wkb_argument(FunctionCallInfo fcinfo) {
    FmgrInfo* site = fcinfo->flinfo;
    if (site->fn_extra == nullptr) {
        Oid* types = nullptr;
        int count = 0;
        get_func_signature(site->fn_oid, &types, &count);
        site->fn_extra = new (MemoryContextAlloc(site->fn_mcxt, sizeof(ValueReader)))
            ValueReader(types[0], site->fn_mcxt);
    }
    return static_cast<ValueReader*>(site->fn_extra)->wkb(PG_GETARG_DATUM(0));
}

Datum result_from_wkb(FunctionCallInfo fcinfo, Span<char> wkb) {
    FmgrInfo* site = fcinfo->flinfo;
    if (site->fn_extra == nullptr) {
        auto* writer =
            static_cast<ValueWriter*>(MemoryContextAlloc(site->fn_mcxt, sizeof(ValueWriter)));
        Oid function = InvalidOid;
        getTypeBinaryInputInfo(get_func_rettype(site->fn_oid), &function, &writer->parameter);
        fmgr_info_cxt(function, &writer->receive, site->fn_mcxt);
        site->fn_extra = writer;
    }
    auto* writer = static_cast<ValueWriter*>(site->fn_extra);
    StringInfoData message;
    initStringInfo(&message);
    appendBinaryStringInfo(&message, wkb.items, static_cast<int>(wkb.size));
    return ReceiveFunctionCall(&writer->receive, &message, writer->parameter, -1);
}

}  // namespace sfc::postgis
