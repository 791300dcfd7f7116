#include "postgis/value.h"

extern "C" {
#include "lib/stringinfo.h"
#include "utils/lsyscache.h"
}

namespace sfc::postgis {
namespace {

class ValueReader {
  public:
    ValueReader(Oid type, MemoryContext context) {
        Oid function = InvalidOid;
        bool is_varlena = false;
        getTypeBinaryOutputInfo(type, &function, &is_varlena);
        fmgr_info_cxt(function, &send_, context);
    }

    std::string_view wkb(Datum value) {
        const bytea* bytes = SendFunctionCall(&send_, value);
        return {VARDATA(bytes), VARSIZE(bytes) - VARHDRSZ};
    }

  private:
    FmgrInfo send_{};
};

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

std::string_view bytes_of(Datum value) {
    const varlena* whole = PG_DETOAST_DATUM_PACKED(value);
    return {VARDATA_ANY(whole), VARSIZE_ANY_EXHDR(whole)};
}

StoredHeader header_of(Datum value) {
    if (const std::optional<std::string_view> bytes = bytes_in_place(value))
        return StoredHeader::of(*bytes);
    return StoredHeader::of(
        bytes_of(PointerGetDatum(PG_DETOAST_DATUM_SLICE(value, 0, StoredHeader::kMostBytes))));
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
