#include "pg/storage/distinct_values.h"

#include "pg/server/compat.h"

extern "C" {
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
}

namespace sfc::pg {

DistinctValues::DistinctValues(Relation heap, Relation index, Snapshot snapshot)
    : heap_(heap),
      index_(index),
      snapshot_(snapshot),
      keys_(static_cast<ScanKeyData*>(palloc(index->rd_index->indnkeyatts * sizeof(ScanKeyData)))),
      scans_(static_cast<IndexScanDesc*>(palloc0(index->rd_index->indnkeyatts * sizeof(void*)))) {}

void DistinctValues::compare(int column, int strategy, Oid type, Datum value) {
    const Oid function =
        get_opcode(get_opfamily_member(index_->rd_opfamily[column], index_->rd_opcintype[column],
                                       type, static_cast<int16>(strategy)));
    ScanKeyEntryInitialize(&keys_[column], 0, static_cast<AttrNumber>(column + 1), strategy, type,
                           index_->rd_indcollation[column], function, value);
}

void DistinctValues::test_for_null(int column, int flag) {
    ScanKeyEntryInitialize(&keys_[column], SK_ISNULL | flag, static_cast<AttrNumber>(column + 1),
                           InvalidStrategy, InvalidOid, InvalidOid, InvalidOid, 0);
}

void DistinctValues::fix(int column, NullableDatum value, Oid type) {
    if (value.isnull) return test_for_null(column, SK_SEARCHNULL);
    compare(column, BTEqualStrategyNumber, type, value.value);
}

// The first tuple that meets the keys up to that column's, or null. It lasts until the next call.
IndexTuple DistinctValues::first_tuple(int column) {
    CHECK_FOR_INTERRUPTS();
    IndexScanDesc& scan = scans_[column];
    if (scan == nullptr) {
        scan = compat::begin_index_scan(heap_, index_, snapshot_, column + 1);
        scan->xs_want_itup = true;
    }
    index_rescan(scan, keys_, column + 1, nullptr, 0);
    return index_getnext_tid(scan, ForwardScanDirection) != nullptr ? scan->xs_itup : nullptr;
}

Span<NullableDatum> DistinctValues::of_column(int column) {
    Span<NullableDatum> found = {};
    std::size_t capacity = 0;
    const auto add = [&](NullableDatum value) {
        if (found.size == capacity) {
            capacity = std::max<std::size_t>(2 * capacity, 8);
            resize(found.items, capacity, CurrentMemoryContext);
        }
        found.items[found.size++] = value;
    };
    TupleDesc columns = RelationGetDescr(index_);
    const FormData_pg_attribute* type = TupleDescAttr(columns, column);
    const bool is_descending = (index_->rd_indoption[column] & INDOPTION_DESC) != 0;
    test_for_null(column, SK_SEARCHNOTNULL);
    while (IndexTuple tuple = first_tuple(column)) {
        if (found.size == 0)
            compare(column, is_descending ? BTLessStrategyNumber : BTGreaterStrategyNumber,
                    index_->rd_opcintype[column], 0);
        bool is_null = false;
        keys_[column].sk_argument = datumCopy(index_getattr(tuple, column + 1, columns, &is_null),
                                              type->attbyval, type->attlen);
        add({keys_[column].sk_argument, false});
    }
    test_for_null(column, SK_SEARCHNULL);
    if (first_tuple(column) != nullptr) add({0, true});
    return found;
}

void DistinctValues::finish() {
    for (int column = 0; column < index_->rd_index->indnkeyatts; ++column) {
        if (scans_[column] != nullptr) index_endscan(std::exchange(scans_[column], nullptr));
    }
}

}  // namespace sfc::pg
