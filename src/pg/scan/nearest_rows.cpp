#include "pg/scan/nearest_rows.h"

#include <algorithm>

namespace sfc::pg {

void NearestRows::start(const Condition* condition, const Metric& metric) {
    cursor_.start(0, condition, metric);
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
    source_check_ = ordering_.source_check();
    waiting_.clear();
    entries_.start(condition, metric);
}

bool ReorderedRows::is_next(Distance distance) const {
    return distance <= entries_.least().value_or(Distance::null()) &&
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
        const std::optional<Candidate> taken = entries_.take();
        if (!taken && waiting_.empty()) return false;
        if (!taken) continue;
        const Candidate& candidate = *taken;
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
