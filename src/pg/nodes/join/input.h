// The rows of one side of a join, each with the values that it gives the call.
#pragma once

#include "core/join/box_tree.h"
#include "pg/nodes/join/condition.h"

extern "C" {
#include "executor/executor.h"
}

namespace sfc::pg {

// The child's columns, and then each value that is no plain column.
struct RowView {
    const Datum* values;
    const bool* nulls;
};

inline RowView view_of(TupleTableSlot* slot) {
    slot_getallattrs(slot);
    return {slot->tts_values, slot->tts_isnull};
}

// `slot` is virtual, and any columns past `count` are already set.
inline TupleTableSlot* store_view(TupleTableSlot* slot, RowView row, int count) {
    ExecClearTuple(slot);
    std::copy_n(row.values, count, slot->tts_values);
    std::copy_n(row.nulls, count, slot->tts_isnull);
    return ExecStoreVirtualTuple(slot);
}

class JoinInput {
  public:
    // The child's columns are those of the node's scan tuple from `first_column` on. Without a
    // child there are none, and there is always another row.
    JoinInput(ScanState* node, PlanState* child, int first_column, const CallSide& side);

    PlanState* child() const { return child_; }
    TupleDesc columns() const { return slot_->tts_tupleDescriptor; }

    // For what is computed from a row. Its memory is reset for the next one.
    ExprContext* context() const { return context_; }

    // It lasts until the next call. None at the end.
    std::optional<RowView> next();

    // None if any is null.
    std::optional<CallValues> call_values(RowView row) const {
        CallValues found = {};
        bool has_null = false;
        for (std::size_t i = 0; i < value_count_; ++i) {
            found.values[i] = row.values[value_columns_[i]];
            has_null |= row.nulls[value_columns_[i]];
        }
        if (has_null || (distance_column_ && row.nulls[*distance_column_])) return std::nullopt;
        if (distance_column_) found.distance = DatumGetFloat8(row.values[*distance_column_]);
        return found;
    }

    // The box that the judge gives the row, as a built one or as the next probe. None if it can be
    // in no pair.
    std::optional<FloatBox> describe(RowView row, PairJudge& judge, PairJudge::Note& note) const {
        return box_by(row, [&](const CallValues& own) { return judge.describe_built(own, note); });
    }
    std::optional<FloatBox> start_probe(RowView row, PairJudge& judge) const {
        return box_by(row, [&](const CallValues& own) { return judge.start_probe(own); });
    }

    // Each fills this side's columns of the scan tuple.
    void place(RowView row) const {
        for (int i = 0; i < child_columns_; ++i) {
            scan_->tts_values[first_column_ + i] = row.values[i];
            scan_->tts_isnull[first_column_ + i] = row.nulls[i];
        }
    }
    void place_nulls() const {
        std::fill_n(scan_->tts_isnull + first_column_, child_columns_, true);
    }

  private:
    template <typename Ask>
    std::optional<FloatBox> box_by(RowView row, Ask ask) const {
        const std::optional<CallValues> values = call_values(row);
        if (!values) return std::nullopt;
        MemoryContext caller = MemoryContextSwitchTo(context_->ecxt_per_tuple_memory);
        const std::optional<SpaceBox> box = ask(*values);
        MemoryContextSwitchTo(caller);
        return box ? std::optional(FloatBox::round(*box)) : std::nullopt;
    }

    PlanState* child_;
    TupleTableSlot* scan_;
    ExprContext* context_;
    int first_column_;
    int child_columns_;
    List* computed_ = NIL;  // of ExprState
    TupleTableSlot* slot_ = nullptr;
    std::size_t value_count_ = 0;
    std::array<int, std::tuple_size_v<decltype(CallValues::values)>> value_columns_{};
    std::optional<int> distance_column_;
};

}  // namespace sfc::pg
