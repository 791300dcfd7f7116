#include "pg/nodes/join/row_sort.h"

extern "C" {
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
}

namespace sfc::pg {

RowSort* RowSort::make(TupleDesc columns, EState* estate) {
    const auto count = static_cast<AttrNumber>(columns->natts);
    TupleDesc ranked = CreateTemplateTupleDesc(count + 1);
    for (AttrNumber column = 1; column <= count; ++column)
        TupleDescCopyEntry(ranked, column, columns, column);
    TupleDescInitEntry(ranked, static_cast<AttrNumber>(count + 1), nullptr, INT8OID, -1, 0);
    return palloc_new<RowSort>(ExecInitExtraTupleSlot(estate, ranked, &TTSOpsVirtual),
                               ExecInitExtraTupleSlot(estate, ranked, &TTSOpsMinimalTuple));
}

void RowSort::begin(int most_rows) {
    auto column = static_cast<AttrNumber>(input_->tts_tupleDescriptor->natts);
    Oid order = Int8LessOperator;
    Oid collation = InvalidOid;
    bool nulls_first = false;
    sort_ = tuplesort_begin_heap(input_->tts_tupleDescriptor, 1, &column, &order, &collation,
                                 &nulls_first, work_mem, nullptr,
                                 most_rows > 0 ? TUPLESORT_ALLOWBOUNDED : TUPLESORT_NONE);
    if (most_rows > 0) tuplesort_set_bound(sort_, most_rows);
}

void RowSort::add(RowView row, int64 rank) {
    const int count = input_->tts_tupleDescriptor->natts - 1;
    input_->tts_values[count] = Int64GetDatum(rank);
    input_->tts_isnull[count] = false;
    tuplesort_puttupleslot(sort_, store_view(input_, row, count));
}

TupleTableSlot* RowSort::next() {
    return tuplesort_gettupleslot(sort_, true, false, output_, nullptr) ? output_ : nullptr;
}

void RowSort::end() {
    ExecClearTuple(output_);
    if (sort_ != nullptr) tuplesort_end(std::exchange(sort_, nullptr));
}

}  // namespace sfc::pg
