#include "pg/exec/nearest_rows.h"

#include <algorithm>

namespace sfc::pg {

void NearestRows::start(const Condition* condition, const Metric& metric) {
    cursor_.start(0, condition, metric);
}

bool NearestRows::next() {
    while (const std::optional<NearestCursor::Entry> entry = cursor_.next()) {
        if (pipeline_.fetcher.fetch(*entry->page, entry->i) &&
            pipeline_.filter.passes(entry->needs_recheck))
            return true;
        CHECK_FOR_INTERRUPTS();
    }
    return false;
}

void ReorderedRows::start(const Condition* condition, const Metric& metric) {
    waiting_.clear();
    entries_.start(condition, metric);
}

bool ReorderedRows::is_next(Distance distance) const {
    return distance <= entries_.least().value_or(Distance::null()) &&
           (waiting_.empty() || distance <= waiting_.front().distance);
}

// Gives the node's projection the distance of the row that is about to be returned.
void ReorderedRows::hand_on(NullableDatum distance) const {
    pipeline_.filter.context()->caseValue_datum = distance.value;
    pipeline_.filter.context()->caseValue_isNull = distance.isnull;
}

bool ReorderedRows::next() {
    for (;;) {
        if (!waiting_.empty() && is_next(waiting_.front().distance)) {
            std::pop_heap(waiting_.begin(), waiting_.end());
            const RowRef row = waiting_.back().row;
            hand_on(waiting_.back().value);
            waiting_.pop_back();
            if (pipeline_.fetcher.fetch_from_heap(row)) return true;
            continue;
        }
        const std::optional<Candidate> taken = entries_.take();
        if (!taken && waiting_.empty()) return false;
        if (!taken) continue;
        const Candidate& candidate = *taken;
        if (!pipeline_.fetcher.fetch_from_heap(candidate.row) ||
            !pipeline_.filter.passes(candidate.row.needs_recheck())) {
            continue;
        }
        if (!distance_.is_handed_on && is_next(candidate.distance.most) &&
            pipeline_.filter.judge(ordering_, Verdict::kYes) == Verdict::kYes)
            return true;

        const NullableDatum value = pipeline_.filter.evaluate(distance_.state);
        const Distance distance =
            value.isnull ? Distance::null() : Distance(DatumGetFloat8(value.value));
        hand_on(value);
        if (is_next(distance)) return true;
        guarded([&] { waiting_.push_back({distance, value, candidate.row}); });
        std::push_heap(waiting_.begin(), waiting_.end());
    }
}

}  // namespace sfc::pg
