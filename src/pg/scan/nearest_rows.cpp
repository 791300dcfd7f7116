#include "pg/scan/nearest_rows.h"

#include <algorithm>

namespace sfc::pg {

void NearestRows::start(const Condition* condition, const Metric& metric) {
    cursor_.start(condition, metric);
}

bool NearestRows::next() {
    while (const std::optional<NearestCursor::Entry> entry = cursor_.next()) {
        if (table_.load(*entry->page, entry->i) && table_.passes_filters(entry->needs_recheck))
            return true;
        CHECK_FOR_INTERRUPTS();
    }
    return false;
}

void ReorderedRows::start(const Condition* condition, const Metric& metric) {
    metric_ = &metric;
    source_check_ = ordering_.source_check();
    ahead_.clear();
    waiting_.clear();
    for (std::size_t group = 0; group < table_.group_count(); ++group) {
        if (group == cursors_.size()) guarded([&] { cursors_.emplace_back(table_, group); });
        cursors_[group].start(condition, metric);
        look_ahead(cursors_[group]);
    }
}

void ReorderedRows::look_ahead(NearestCursor& cursor) {
    const std::optional<NearestCursor::Entry> entry = cursor.next();
    if (!entry) return;
    const RowRef row = entry->page->rows[entry->i].with_recheck(entry->needs_recheck);
    guarded([&] {
        ahead_.push_back({row, metric_->row_distance(entry->key(), entry->bound), &cursor});
    });
    std::push_heap(ahead_.begin(), ahead_.end());
}

bool ReorderedRows::is_next(Distance distance) const {
    return (ahead_.empty() || distance <= ahead_.front().distance.least) &&
           (waiting_.empty() || distance <= waiting_.front().distance);
}

bool ReorderedRows::next() {
    for (;;) {
        if (!waiting_.empty() && is_next(waiting_.front().distance)) {
            std::pop_heap(waiting_.begin(), waiting_.end());
            const RowRef row = waiting_.back().row;
            table_.hand_on(waiting_.back().value);
            waiting_.pop_back();
            if (table_.load_from_heap(row)) return true;
            continue;
        }
        if (ahead_.empty()) return false;
        std::pop_heap(ahead_.begin(), ahead_.end());
        const Candidate candidate = ahead_.back();
        ahead_.pop_back();
        look_ahead(*candidate.cursor);
        if (!table_.load_from_heap(candidate.row) ||
            !table_.passes_filters(candidate.row.needs_recheck())) {
            continue;
        }
        if (!distance_.is_handed_on && is_next(candidate.distance.most) &&
            table_.passes(source_check_))
            return true;

        const NullableDatum value = table_.evaluate(distance_.state);
        const Distance distance =
            value.isnull ? Distance::null() : Distance(DatumGetFloat8(value.value));
        table_.hand_on(value);
        if (is_next(distance)) return true;
        guarded([&] { waiting_.push_back({distance, value, candidate.row}); });
        std::push_heap(waiting_.begin(), waiting_.end());
    }
}

}  // namespace sfc::pg
