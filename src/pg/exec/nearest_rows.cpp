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

void ReorderedRows::wait(const Waiting& row) {
    guarded([&] { waiting_.push_back(row); });
    std::push_heap(waiting_.begin(), waiting_.end());
}

// For the row in the slot. Returns whether it is the next; if not, it waits.
bool ReorderedRows::measure(RowRef row) {
    const NullableDatum value = pipeline_.filter.evaluate(distance_.state);
    const Distance distance =
        value.isnull ? Distance::null() : Distance(DatumGetFloat8(value.value));
    hand_on(value);
    if (is_next(distance)) return true;
    wait({distance, value, row});
    return false;
}

// Likewise, but it measures only where no bound settles that.
bool ReorderedRows::place(const Candidate& candidate) {
    const bool is_next_by_key = !distance_.is_handed_on && is_next(candidate.distance.most);
    if (!pipeline_.filter.has_source()) return is_next_by_key || measure(candidate.row);
    // The key of a shape gives no upper bound, and that of a point a close lower one.
    const bool is_shape = Distance::null() <= candidate.distance.most;
    const std::optional<SourceRow> row =
        is_next_by_key || is_shape ? pipeline_.filter.source() : std::nullopt;
    if (!row) return measure(candidate.row);
    if (is_next_by_key && ordering_.judge_row(*row, Verdict::kYes) == Verdict::kYes) return true;
    const Distance least = ordering_.least_distance(*row);
    if (is_next(least)) return measure(candidate.row);
    wait({least, std::nullopt, candidate.row});
    return false;
}

bool ReorderedRows::next() {
    for (;;) {
        if (!waiting_.empty() && is_next(waiting_.front().distance)) {
            std::pop_heap(waiting_.begin(), waiting_.end());
            const Waiting first = waiting_.back();
            waiting_.pop_back();
            if (!pipeline_.fetcher.fetch_from_heap(first.row)) continue;
            if (first.value) hand_on(*first.value);
            if (first.value || measure(first.row)) return true;
        } else if (const std::optional<Candidate> candidate = entries_.take()) {
            if (pipeline_.fetcher.fetch_from_heap(candidate->row) &&
                pipeline_.filter.passes(candidate->row.needs_recheck()) && place(*candidate)) {
                return true;
            }
        } else if (waiting_.empty()) {
            return false;
        }
    }
}

}  // namespace sfc::pg
