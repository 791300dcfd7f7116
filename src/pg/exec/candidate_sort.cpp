#include "pg/exec/candidate_sort.h"

#include <utility>

extern "C" {
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
}

namespace sfc::pg {
namespace {

// Each is a bigint.
enum Column : std::uint8_t { kLeast, kMost, kRow, kColumnCount };

}  // namespace

void CandidateSort::begin() {
    MemoryContext caller = MemoryContextSwitchTo(context_);
    if (input_ == nullptr) {
        TupleDesc columns = CreateTemplateTupleDesc(kColumnCount);
        for (AttrNumber column = 1; column <= kColumnCount; ++column)
            TupleDescInitEntry(columns, column, nullptr, INT8OID, -1, 0);
        input_ = MakeSingleTupleTableSlot(columns, &TTSOpsVirtual);
        output_ = MakeSingleTupleTableSlot(columns, &TTSOpsMinimalTuple);
    }
    AttrNumber column = kLeast + 1;
    Oid order = Int8LessOperator;
    Oid collation = InvalidOid;
    bool nulls_first = false;
    sort_ = tuplesort_begin_heap(input_->tts_tupleDescriptor, 1, &column, &order, &collation,
                                 &nulls_first, work_mem, nullptr, TUPLESORT_NONE);
    MemoryContextSwitchTo(caller);
}

void CandidateSort::add(const Candidate& candidate) {
    ExecClearTuple(input_);
    input_->tts_values[kLeast] = Int64GetDatum(candidate.distance.least.rank());
    input_->tts_values[kMost] = Int64GetDatum(candidate.distance.most.rank());
    input_->tts_values[kRow] = UInt64GetDatum(candidate.row.bits());
    std::fill_n(input_->tts_isnull, kColumnCount, false);
    tuplesort_puttupleslot(sort_, ExecStoreVirtualTuple(input_));
}

std::optional<Candidate> CandidateSort::next() {
    if (!tuplesort_gettupleslot(sort_, true, false, output_, nullptr)) return std::nullopt;
    slot_getallattrs(output_);
    const Datum* values = output_->tts_values;
    return Candidate{RowRef::of_bits(DatumGetUInt64(values[kRow])),
                     {Distance::of_rank(DatumGetInt64(values[kLeast])),
                      Distance::of_rank(DatumGetInt64(values[kMost]))}};
}

void CandidateSort::end() {
    if (!is_in_use()) return;
    ExecClearTuple(output_);
    tuplesort_end(std::exchange(sort_, nullptr));
}

}  // namespace sfc::pg
