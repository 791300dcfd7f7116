#include "pg/nodes/join/input.h"

extern "C" {
#include "nodes/makefuncs.h"
}

namespace sfc::pg {

JoinInput::JoinInput(ScanState* node, PlanState* child, int first_column, const CallSide& side)
    : child_(child),
      scan_(node->ss_ScanTupleSlot),
      context_(CreateExprContext(node->ps.state)),
      first_column_(first_column),
      child_columns_(child != nullptr ? list_length(child->plan->targetlist) : 0) {
    context_->ecxt_scantuple = scan_;
    List* targets = child != nullptr ? list_copy(child->plan->targetlist) : NIL;
    const auto column_of = [&](Node* value) {
        if (const Var* column = as_plain_column(value)) return column->varattno - 1 - first_column;
        auto* expression = reinterpret_cast<Expr*>(value);
        computed_ = lappend(computed_, ExecInitExpr(expression, &node->ps));
        const auto number = static_cast<AttrNumber>(list_length(targets) + 1);
        targets = lappend(targets, makeTargetEntry(expression, number, nullptr, false));
        return number - 1;
    };
    for (Node* value : Each<Node>(side.values)) value_columns_[value_count_++] = column_of(value);
    if (side.distance != nullptr) distance_column_ = column_of(side.distance);
    slot_ = ExecInitExtraTupleSlot(node->ps.state, ExecTypeFromTL(targets), &TTSOpsVirtual);
}

std::optional<RowView> JoinInput::next() {
    ResetExprContext(context_);
    RowView row = {};
    if (child_ != nullptr) {
        TupleTableSlot* found = ExecProcNode(child_);
        if (TupIsNull(found)) return std::nullopt;
        row = view_of(found);
        if (computed_ == NIL) return row;
        place(row);
        std::copy_n(row.values, child_columns_, slot_->tts_values);
        std::copy_n(row.nulls, child_columns_, slot_->tts_isnull);
    }
    int column = child_columns_;
    for (ExprState* value : Each<ExprState>(computed_)) {
        slot_->tts_values[column] =
            ExecEvalExprSwitchContext(value, context_, &slot_->tts_isnull[column]);
        ++column;
    }
    return RowView{slot_->tts_values, slot_->tts_isnull};
}

}  // namespace sfc::pg
