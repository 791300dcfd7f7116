#include "pg/exec/row_filter.h"

namespace sfc::pg {

bool RowFilter::run_tests(bool is_key_in_doubt) {
    context_->ecxt_scantuple = slot_;
    if (!ExecQualAndReset(tests_.filter, context_)) {
        if (node_ != nullptr) InstrCountFiltered1(node_, 1);
        return false;
    }
    Verdict verdict = is_key_in_doubt ? Verdict::kMaybe : Verdict::kYes;
    if (judges_rows_) verdict = judge(*tests_.qual, verdict);
    if (verdict != Verdict::kMaybe) return verdict == Verdict::kYes;
    ++counters_[kRowsRechecked];
    if (ExecQualAndReset(tests_.recheck, context_)) return true;
    ++counters_[kRowsRemovedByRecheck];
    return false;
}

// What it allocates is freed with the rest of the row's memory, by the next test.
Verdict RowFilter::judge(IndexQualState& qual, Verdict by_key) {
    if (tests_.source == nullptr) return by_key;
    context_->ecxt_scantuple = slot_;
    bool is_null = false;
    const Datum source = ExecEvalExprSwitchContext(tests_.source, context_, &is_null);
    if (is_null) return Verdict::kMaybe;
    const HeapTupleData* tuple =
        TTS_IS_BUFFERTUPLE(slot_) ? reinterpret_cast<HeapTupleTableSlot*>(slot_)->tuple : nullptr;
    return qual.judge_row({source, tuple != nullptr ? tuple->t_data : nullptr, slot_->tts_tid},
                          by_key);
}

NullableDatum RowFilter::evaluate(ExprState* expression) {
    ResetExprContext(context_);
    context_->ecxt_scantuple = slot_;
    NullableDatum result = {};
    result.value = ExecEvalExprSwitchContext(expression, context_, &result.isnull);
    return result;
}

}  // namespace sfc::pg
