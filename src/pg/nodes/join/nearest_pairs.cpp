#include "pg/nodes/join/nearest_pairs.h"

namespace sfc::pg {

bool NearestPairs::next() {
    if (!std::exchange(is_started_, true)) {
        if (!is_built_) build();
        fits_ ? start_probe() : sort_all();
    }
    return fits_ ? next_from_tree() : next_from_sort();
}

void NearestPairs::build() {
    BuiltRows& rows = parts_.rows;
    rows.clear();
    parts_.judge.forget_rows();
    is_built_ = true;
    ++parts_.counts.builds;
    const std::size_t limit = BuiltRows::memory_limit();
    while (const std::optional<RowView> row = fits_ ? parts_.built.next() : std::nullopt) {
        rows.add(*row, true);
        fits_ = rows.memory_used() <= limit;
    }
    if (!fits_) rows.clear();
    rows.pack();
    parts_.counts.batches = fits_ ? 1 : 0;
}

// As with the server's sort, nothing is computed from the probe unless there are rows.
void NearestPairs::start_probe() {
    waiting_.clear();
    is_searching_ = false;
    next_null_ = 0;
    const std::optional<RowView> probe =
        parts_.rows.size() > 0 ? parts_.probes.next() : std::nullopt;
    const std::optional<FloatBox> box =
        probe ? parts_.probes.start_probe(*probe, parts_.judge) : std::nullopt;
    if (!box) return;
    guarded([&] { search_.start(parts_.rows.tree(), *box); });
    is_searching_ = true;
    next_null_ = parts_.rows.size_of_tree();
}

bool NearestPairs::is_next(Distance distance) const {
    const std::optional<double> gap = search_.least_gap();
    return (!gap || distance <= parts_.judge.least_distance(*gap)) &&
           (waiting_.empty() || distance <= waiting_.front().distance);
}

bool NearestPairs::place_if_passes(RowView row) const {
    parts_.built.place(row);
    return ExecQualAndReset(parts_.join_filter, parts_.node->ps.ps_ExprContext);
}

// Of the row in the scan tuple.
Distance NearestPairs::measure() {
    ++parts_.counts.rechecks;
    ExprContext* context = parts_.node->ps.ps_ExprContext;
    ResetExprContext(context);
    bool is_null = false;
    const Datum value = ExecEvalExprSwitchContext(parts_.clause, context, &is_null);
    return is_null ? Distance::null() : Distance::measured(DatumGetFloat8(value));
}

bool NearestPairs::next_from_tree() {
    const BuiltRows& rows = parts_.rows;
    while (is_searching_ && (!waiting_.empty() || search_.least_gap())) {
        CHECK_FOR_INTERRUPTS();
        if (!waiting_.empty() && is_next(waiting_.front().distance)) {
            std::pop_heap(waiting_.begin(), waiting_.end());
            parts_.built.place(rows.view(rows[waiting_.back().place]));
            waiting_.pop_back();
            return true;
        }
        const NearestBoxes::Found found = guarded([&] { return search_.take(); });
        const BuiltRow& row = rows[found.place];
        if (!place_if_passes(rows.view(row))) continue;
        if (is_next(parts_.judge.most_distance(row.note, found.reach))) return true;
        const Distance distance = measure();
        if (is_next(distance)) return true;
        guarded([&] { waiting_.push_back({distance, found.place}); });
        std::push_heap(waiting_.begin(), waiting_.end());
    }
    while (next_null_ < rows.size()) {
        CHECK_FOR_INTERRUPTS();
        if (place_if_passes(rows.view(rows[next_null_++]))) return true;
    }
    return false;
}

void NearestPairs::sort_all() {
    if (sort_ == nullptr) sort_ = RowSort::make(parts_.built.columns(), parts_.node->ps.state);
    sort_->begin(parts_.plan.most_rows);
    ExecReScan(parts_.built.child());
    while (const std::optional<RowView> row = parts_.built.next()) {
        if (place_if_passes(*row)) sort_->add(*row, measure().rank());
    }
    sort_->sort();
}

bool NearestPairs::next_from_sort() {
    TupleTableSlot* slot = sort_->next();
    if (slot != nullptr) parts_.built.place(view_of(slot));
    return slot != nullptr;
}

bool NearestPairs::restart(bool have_changed) {
    finish();
    is_started_ = false;
    if (have_changed) {
        is_built_ = false;
        fits_ = true;
    }
    return !is_built_;
}

void NearestPairs::finish() {
    if (sort_ != nullptr) sort_->end();
}

}  // namespace sfc::pg
