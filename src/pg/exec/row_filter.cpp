#include "pg/exec/row_filter.h"

namespace sfc::pg {

bool RowFilter::run_tests(bool is_key_in_doubt) {
    context_->ecxt_scantuple = slot_;
    if (!ExecQualAndReset(tests_.filter, context_)) {
        if (node_ != nullptr) InstrCountFiltered1(node_, 1);
        return false;
    }
    Verdict verdict = is_key_in_doubt ? Verdict::kMaybe : Verdict::kYes;
    if (judges_rows_ || (is_key_in_doubt && has_source() && tests_.qual != nullptr)) {
        const std::optional<SourceRow> row = source();
        verdict = row ? tests_.qual->judge_row(*row, verdict) : Verdict::kMaybe;
    }
    if (verdict != Verdict::kMaybe) return verdict == Verdict::kYes;
    ++counters_[kRowsRechecked];
    if (ExecQualAndReset(tests_.recheck, context_)) return true;
    ++counters_[kRowsRemovedByRecheck];
    return false;
}

// What it allocates is freed with the rest of the row's memory, by the next test.
std::optional<SourceRow> RowFilter::source() {
    context_->ecxt_scantuple = slot_;
    bool is_null = false;
    const Datum value = ExecEvalExprSwitchContext(tests_.source, context_, &is_null);
    if (is_null) return std::nullopt;
    const HeapTupleData* tuple =
        TTS_IS_BUFFERTUPLE(slot_) ? reinterpret_cast<HeapTupleTableSlot*>(slot_)->tuple : nullptr;
    return SourceRow{value, tuple != nullptr ? tuple->t_data : nullptr, slot_->tts_tid};
}

NullableDatum RowFilter::evaluate(ExprState* expression) {
    ResetExprContext(context_);
    context_->ecxt_scantuple = slot_;
    NullableDatum result = {};
    result.value = ExecEvalExprSwitchContext(expression, context_, &result.isnull);
    return result;
}

}  // namespace sfc::pg
