#include "pg/storage/distinct_values.h"

#include "pg/server/compat.h"

extern "C" {
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
}

namespace sfc::pg {
namespace {

// The first tuple that meets `key`, or null. It lasts until the scan moves on.
IndexTuple first_tuple(IndexScanDesc scan, ScanKeyData key) {
    CHECK_FOR_INTERRUPTS();
    index_rescan(scan, &key, 1, nullptr, 0);
    return index_getnext_tid(scan, ForwardScanDirection) != nullptr ? scan->xs_itup : nullptr;
}

ScanKeyData null_test(int flag) {
    ScanKeyData key;
    ScanKeyEntryInitialize(&key, SK_ISNULL | flag, 1, InvalidStrategy, InvalidOid, InvalidOid,
                           InvalidOid, 0);
    return key;
}

// Met by the values that come after its argument, which is yet to be set.
ScanKeyData later_than(Relation index) {
    const bool is_descending = (index->rd_indoption[0] & INDOPTION_DESC) != 0;
    const int16 strategy = is_descending ? BTLessStrategyNumber : BTGreaterStrategyNumber;
    const Oid type = index->rd_opcintype[0];
    const Oid function =
        get_opcode(get_opfamily_member(index->rd_opfamily[0], type, type, strategy));
    ScanKeyData key;
    ScanKeyEntryInitialize(&key, 0, 1, strategy, type, index->rd_indcollation[0], function, 0);
    return key;
}

}  // namespace

// The server's own scan also takes the predicate locks that guard against a new value.
DistinctValues DistinctValues::of_first_column(Relation heap, Relation index, Snapshot snapshot) {
    DistinctValues found;
    std::size_t capacity = 0;
    const auto add = [&](Datum value) {
        if (found.values.size == capacity) {
            capacity = std::max<std::size_t>(2 * capacity, 64);
            resize(found.values.items, capacity, CurrentMemoryContext);
        }
        found.values.items[found.values.size++] = value;
    };
    TupleDesc columns = RelationGetDescr(index);
    IndexScanDesc scan = compat::begin_index_scan(heap, index, snapshot, 1);
    scan->xs_want_itup = true;
    ScanKeyData next = later_than(index);
    for (IndexTuple tuple = first_tuple(scan, null_test(SK_SEARCHNOTNULL)); tuple != nullptr;
         tuple = first_tuple(scan, next)) {
        bool is_null = false;
        next.sk_argument =
            datumCopy(index_getattr(tuple, 1, columns, &is_null),
                      TupleDescAttr(columns, 0)->attbyval, TupleDescAttr(columns, 0)->attlen);
        add(next.sk_argument);
    }
    if (first_tuple(scan, null_test(SK_SEARCHNULL)) != nullptr) {
        found.null_at = found.values.size;
        add(0);
    }
    index_endscan(scan);
    return found;
}

}  // namespace sfc::pg
