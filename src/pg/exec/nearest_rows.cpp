#include "pg/exec/nearest_rows.h"

#include <algorithm>

#include "pg/exec/region_rows.h"

namespace sfc::pg {
namespace {

// A sweep tests about so many rows in the time that it takes to fetch one in order of distance.
constexpr double kSweptPerFetched = 16;
constexpr double kLeastPatience = 2000;

// A filter that passes this many rows early on is no rare one.
constexpr std::size_t kMostPassed = 1000;

Distance distance_of(NullableDatum value) {
    return value.isnull ? Distance::null() : Distance::measured(DatumGetFloat8(value.value));
}

}  // namespace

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
    condition_ = condition;
    passed_.clear();
    const double rows = pipeline_.index.relation()->rd_rel->reltuples;
    patience_ = may_sweep_
                    ? static_cast<std::size_t>(std::max(rows / kSweptPerFetched, kLeastPatience))
                    : 0;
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
    const Distance distance = distance_of(value);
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

// Fetches the row, and sweeps if it is one too many that fails.
bool ReorderedRows::passes(RowRef row) {
    if (!pipeline_.fetcher.fetch_from_heap(row)) return false;
    const bool is_wanted = pipeline_.filter.passes(row.needs_recheck());
    if (patience_ == 0) return is_wanted;
    if (is_wanted) {
        guarded([&] { passed_.push_back(row.position()); });
        if (passed_.size() == kMostPassed) patience_ = 0;
    } else if (--patience_ == 0) {
        entries_.replace_rest([this](CandidateSort& sort) { sweep_into(sort); });
    }
    return is_wanted;
}

// Takes one lock for all the rows of a heap page, of which most pages have none that passes.
bool ReorderedRows::may_any_pass(Span<RowRef> rows) {
    std::array<RowRef, MaxHeapTuplesPerPage> versions;
    if (rows.size > versions.size()) return true;
    std::copy(rows.begin(), rows.end(), versions.begin());
    HeapReader& pages = pipeline_.fetcher.pages();
    for (const RowRef version : pages.keep_visible({versions.data(), rows.size})) {
        pages.store(version, pipeline_.fetcher.slot());
        if (pipeline_.filter.passes(version.needs_recheck())) return true;
    }
    return false;
}

// The sort gets the positions that the index has, which may be those of older versions.
void ReorderedRows::sweep_into(CandidateSort& sort) {
    std::sort(passed_.begin(), passed_.end());
    const auto test = [&](RowRef row) {
        if (!pipeline_.fetcher.fetch_from_heap(row) ||
            !pipeline_.filter.passes(row.needs_recheck()) ||
            std::binary_search(passed_.begin(), passed_.end(), row.position())) {
            return;
        }
        const Distance distance = distance_of(pipeline_.filter.evaluate(distance_.state));
        sort.add({row.with_recheck(true), {distance, distance}});
    };
    cursor_.start(condition_);
    while (gather_rows(cursor_, pipeline_.index, batch_.limit(), batch_)) {
        batch_.sort();
        for (Span<RowRef> rows; (rows = batch_.take_page()).size > 0;) {
            if (may_any_pass(rows)) std::for_each(rows.begin(), rows.end(), test);
        }
    }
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
            if (passes(candidate->row) && place(*candidate)) return true;
        } else if (waiting_.empty()) {
            return false;
        }
    }
}

}  // namespace sfc::pg
