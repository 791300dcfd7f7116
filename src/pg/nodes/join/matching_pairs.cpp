#include "pg/nodes/join/matching_pairs.h"

namespace sfc::pg {

bool MatchingPairs::next() {
    for (;;) {
        CHECK_FOR_INTERRUPTS();
        switch (state_) {
            case State::kBuild:
                build();
                state_ = is_batched_ || parts_.rows.size() > 0 || keeps_lone_probes(kind_)
                             ? State::kNeedProbe
                             : State::kDone;
                break;
            case State::kNeedProbe:
                next_lone_row_ = 0;
                state_ = start_probe() ? State::kSearch : State::kLoneBuiltRows;
                break;
            case State::kSearch:
                if (find_partner()) return true;
                state_ = State::kNeedProbe;
                if (finish_probe()) return true;
                break;
            case State::kLoneBuiltRows:
                if (find_lone_built_row()) return true;
                state_ = State::kNeedBatch;
                break;
            case State::kNeedBatch:
                state_ =
                    is_batched_ && batches_->load_next(parts_.rows, keeps_lone_built_rows(kind_))
                        ? State::kNeedProbe
                        : State::kDone;
                break;
            case State::kDone:
                finish();
                return false;
        }
    }
}

void MatchingPairs::build() {
    BuiltRows& rows = parts_.rows;
    const bool keeps_lone = keeps_lone_built_rows(kind_);
    rows.clear();
    parts_.judge.forget_rows();
    is_batched_ = false;
    const std::size_t limit = BuiltRows::memory_limit();
    while (const std::optional<RowView> row = parts_.built.next()) {
        if (is_batched_) {
            batches_->add(*row, keeps_lone);
            continue;
        }
        rows.add(*row, keeps_lone);
        if (rows.memory_used() <= limit || rows.size() < 2) continue;
        if (batches_ == nullptr)
            batches_ =
                Batches::make(parts_.probes, parts_.built, parts_.judge, parts_.node->ps.state);
        is_batched_ = true;
        batches_->begin();
        for (std::size_t i = 0; i < rows.size(); ++i) {
            CHECK_FOR_INTERRUPTS();
            ResetExprContext(parts_.built.context());
            batches_->add(rows.view(rows[i]), keeps_lone);
        }
        rows.clear();
    }
    if (is_batched_) {
        batches_->cut(rows);
        batches_->load_next(rows, keeps_lone);
    } else {
        rows.pack();
    }
    ++parts_.counts.builds;
    parts_.counts.batches =
        std::max<std::size_t>(parts_.counts.batches, is_batched_ ? batches_->count() : 1);
}

// False if this batch has no more.
bool MatchingPairs::start_probe() {
    is_probe_matched_ = false;
    if (is_batched_ && batches_->is_past_first()) {
        ResetExprContext(parts_.probes.context());
        const std::optional<Batches::Deferred> deferred = batches_->next_probe();
        if (!deferred) return false;
        probe_ = deferred->row;
        is_probe_matched_ = deferred->is_matched;
    } else if (const std::optional<RowView> row = parts_.probes.next()) {
        probe_ = *row;
    } else {
        return false;
    }
    probe_box_ = parts_.probes.start_probe(probe_, parts_.judge);
    if (probe_box_) search_.start(parts_.rows.tree(), *probe_box_);
    return true;
}

// True if it has filled the scan tuple with a pair that is to be given.
bool MatchingPairs::find_partner() {
    while (probe_box_ && !(is_probe_matched_ && wants_one_per_probe(kind_))) {
        const std::optional<std::uint32_t> place = search_.next();
        if (!place) return false;
        CHECK_FOR_INTERRUPTS();
        BuiltRow& row = parts_.rows[*place];
        if ((wants_one_per_built_row(kind_) && row.is_matched) || !matches(row)) continue;
        is_probe_matched_ = row.is_matched = true;
        if (kind_ != JoinKind::kAnti && kind_ != JoinKind::kRightAnti) return true;
    }
    return false;
}

// Our own verdict raises no error. The user's clause may, so the other clauses come before it.
bool MatchingPairs::matches(BuiltRow& row) {
    ExprContext* context = parts_.node->ps.ps_ExprContext;
    const RowView built = parts_.rows.view(row);
    ResetExprContext(context);
    MemoryContext caller = MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
    const std::optional<CallValues> values = parts_.built.call_values(built);
    const Verdict verdict = values ? parts_.judge.judge(*values, row.note) : Verdict::kNo;
    MemoryContextSwitchTo(caller);
    if (verdict == Verdict::kNo) return false;
    parts_.probes.place(probe_);
    parts_.built.place(built);
    if (!ExecQual(parts_.join_filter, context)) return false;
    if (verdict == Verdict::kYes) return true;
    ++parts_.counts.rechecks;
    return ExecQual(parts_.clause, context);
}

// True if it has filled the scan tuple with a probe that has no partner in any batch.
bool MatchingPairs::finish_probe() {
    if (is_probe_matched_ && wants_one_per_probe(kind_)) return false;
    if (is_batched_ && probe_box_ && batches_->defer(probe_, *probe_box_, is_probe_matched_))
        return false;
    if (is_probe_matched_ || !keeps_lone_probes(kind_)) return false;
    parts_.probes.place(probe_);
    parts_.built.place_nulls();
    return true;
}

bool MatchingPairs::find_lone_built_row() {
    while (keeps_lone_built_rows(kind_) && next_lone_row_ < parts_.rows.size()) {
        const BuiltRow& row = parts_.rows[next_lone_row_++];
        if (row.is_matched) continue;
        parts_.probes.place_nulls();
        parts_.built.place(parts_.rows.view(row));
        return true;
    }
    return false;
}

bool MatchingPairs::restart(bool have_changed) {
    finish();
    if (have_changed || is_batched_ || state_ == State::kBuild) {
        state_ = State::kBuild;
        return true;
    }
    const bool reads_marks = keeps_lone_built_rows(kind_) || wants_one_per_built_row(kind_);
    for (std::size_t i = 0; reads_marks && i < parts_.rows.size(); ++i)
        parts_.rows[i].is_matched = false;
    state_ = State::kNeedProbe;
    return false;
}

void MatchingPairs::finish() {
    if (batches_ != nullptr) batches_->close();
}

}  // namespace sfc::pg
