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
    cursor_.start(condition, metric);
    metric_ = &metric;
    waiting_.clear();
    look_ahead();
}

void ReorderedRows::look_ahead() {
    const std::optional<NearestCursor::Entry> entry = cursor_.next();
    if (!entry) {
        ahead_.reset();
        return;
    }
    const RowRef row = entry->page->rows[entry->i].with_recheck(entry->needs_recheck);
    ahead_ = {row, metric_->row_distance(entry->key(), entry->bound)};
}

bool ReorderedRows::is_next(Distance distance) const {
    return (!ahead_ || distance <= ahead_->distance.least) &&
           (waiting_.empty() || distance <= waiting_.front().distance);
}

bool ReorderedRows::next() {
    for (;;) {
        if (!waiting_.empty() && is_next(waiting_.front().distance)) {
            std::pop_heap(waiting_.begin(), waiting_.end());
            const RowRef row = waiting_.back().row;
            waiting_.pop_back();
            if (table_.load_from_heap(row)) return true;
            continue;
        }
        if (!ahead_) return false;
        const Candidate candidate = *ahead_;
        look_ahead();
        if (!table_.load_from_heap(candidate.row) ||
            !table_.passes_filters(candidate.row.needs_recheck())) {
            continue;
        }
        if (is_next(candidate.distance.most)) return true;

        bool is_null = false;
        const Datum result = table_.evaluate(distance_, &is_null);
        const Distance distance = is_null ? Distance::null() : Distance(DatumGetFloat8(result));
        if (is_next(distance)) return true;
        guarded([&] { waiting_.push_back({distance, candidate.row}); });
        std::push_heap(waiting_.begin(), waiting_.end());
    }
}

}  // namespace sfc::pg
