#include "postgis/value.h"

#include "core/support/error.h"
#include "pg/server/compat.h"

extern "C" {
#include "lib/stringinfo.h"
#include "utils/lsyscache.h"
}

namespace sfc::postgis {
namespace {

class ValueWriter {
  public:
    ValueWriter(Oid type, MemoryContext context) {
        Oid function = InvalidOid;
        getTypeBinaryInputInfo(type, &function, &parameter_);
        fmgr_info_cxt(function, &receive_, context);
    }

    Datum value(Span<char> wkb) {
        StringInfoData message;
        initStringInfo(&message);
        appendBinaryStringInfo(&message, wkb.items, static_cast<int>(wkb.size));
        return ReceiveFunctionCall(&receive_, &message, parameter_, -1);
    }

  private:
    FmgrInfo receive_{};
    Oid parameter_ = InvalidOid;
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

Shape parse_any_wkb(std::string_view wkb) try { return parse_wkb(wkb); } catch (const Error&) {
    return {Shape::Type::kCollection, 0, {}, false};
}

Datum value_from_wkb(Oid type, Span<char> wkb) {
    return ValueWriter(type, CurrentMemoryContext).value(wkb);
}

Datum result_from_wkb(FunctionCallInfo fcinfo, Span<char> wkb) {
    FmgrInfo* site = fcinfo->flinfo;
    if (site->fn_extra == nullptr) {
        site->fn_extra = new (MemoryContextAlloc(site->fn_mcxt, sizeof(ValueWriter)))
            ValueWriter(get_func_rettype(site->fn_oid), site->fn_mcxt);
    }
    return static_cast<ValueWriter*>(site->fn_extra)->value(wkb);
}

}  // namespace sfc::postgis
