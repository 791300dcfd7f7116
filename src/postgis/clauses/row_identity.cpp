#include "postgis/clauses/row_identity.h"

#include <utility>

#include "pg/server/compat.h"
#include "pg/values/shape_cache.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "access/xact.h"
}

namespace sfc::postgis {
namespace {

const varlena* stored_value(const pg::SourceRow& row) {
    return reinterpret_cast<const varlena*>(DatumGetPointer(row.value));
}

// A number that changes long before transaction ids come round again.
uint64 current_era() {
    static TimestampTz checked_in = 0;  // the start of a transaction
    static uint64 era = 0;
    const TimestampTz now = GetCurrentTransactionStartTimestamp();
    if (std::exchange(checked_in, now) != now)
        era = U64FromFullTransactionId(ReadNextFullTransactionId()) >> 30;
    return era;
}

}  // namespace

std::optional<RowIdentity> RowIdentity::of(const pg::SourceRow& row) {
    if (!VARATT_IS_EXTERNAL(stored_value(row))) return RowIdentity(row, 0);
    if (!VARATT_IS_EXTERNAL_ONDISK(stored_value(row)) || row.header == nullptr) return std::nullopt;
    return RowIdentity(row, current_era());
}

// A value that is stored in the row is its own identity.
//
// Server rule: one that is stored out of line never changes, but once it is vacuumed away its TOAST
// id may be used again; see toast_save_datum(). So the identity also names the row version, by its
// position and by the transaction and the command that made it.
void RowIdentity::append_to(std::string& identity) const {
    const varlena* stored = stored_value(row_);
    identity.append(reinterpret_cast<const char*>(stored), VARSIZE_ANY(stored));
    if (!VARATT_IS_EXTERNAL(stored)) return;
    pg::append_bytes(identity, row_.position, era_,
                     TransactionId{HeapTupleHeaderGetRawXmin(row_.header)},
                     CommandId{HeapTupleHeaderGetRawCommandId(row_.header)});
}

}  // namespace sfc::postgis
