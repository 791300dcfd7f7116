#include "pg/nodes/count/row_counts.h"

#include <algorithm>

namespace sfc::pg {

// Takes the entries of the current run that come before `end`, and counts those that the index
// settles. The others are left for count_unread().
int64 RowCounts::count_up_to(std::uint32_t end) {
    auto& [index, fetcher, filter] = pipeline_;
    const LeafPage& page = runs_.page();
    const std::uint32_t begin = runs_.run().begin;
    runs_.take_up_to(end);
    const bool is_settled = !runs_.needs_recheck() && filter.trusts_keys();
    if (is_settled && !index.has_column_tests() &&
        std::all_of(page.rows + begin, page.rows + end,
                    [this](RowRef row) { return pipeline_.fetcher.may_stay_unread(row); })) {
        index.counters()[kKeysAccepted] += end - begin;
        return end - begin;
    }
    ResetExprContext(filter.context());
    int64 count = unread_.size() + (end - begin) > unread_.limit() ? count_unread() : 0;
    unread_.reserve(end - begin);
    for (std::uint32_t i = begin; i < end; ++i) {
        if (!index.accept(page, i)) continue;
        if (is_settled && fetcher.may_stay_unread(page.rows[i])) {
            ++count;
            continue;
        }
        ++index.counters()[kHeapFetches];
        unread_.add(page.rows[i].with_recheck(runs_.needs_recheck()));
    }
    return count;
}

// Counts those of the unread rows that pass. Each of their heap pages is visited once.
int64 RowCounts::count_unread() {
    if (unread_.size() == 0) return 0;
    auto& [index, fetcher, filter] = pipeline_;
    int64 count = 0;
    unread_.sort();
    for (Span<RowRef> rows; (rows = unread_.take_page()).size > 0;) {
        for (const RowRef row : fetcher.pages().keep_visible(rows, unread_.rest())) {
            if (row.needs_recheck() || !filter.trusts_keys())
                fetcher.pages().store(row, fetcher.slot());
            count += filter.passes(row.needs_recheck()) ? 1 : 0;
        }
    }
    unread_.clear();
    return count;
}

std::optional<RowCounts::Count> RowCounts::next() {
    int64 rows = 0;
    while (rows == 0) {
        if (!runs_.has_entry()) return std::nullopt;
        rows = count_up_to(runs_.run().begin + 1);
        rows += count_unread();
    }
    const Buckets::Bucket bucket = buckets_.of(runs_.last_key_taken());
    while (runs_.has_entry()) {
        // Where every bucket is null, the null keys join the others.
        const std::uint32_t end = bucket.value.isnull ? runs_.run().end : runs_.end_at(bucket.last);
        if (end == runs_.run().begin) break;
        rows += count_up_to(end);
    }
    return Count{bucket.value, rows + count_unread()};
}

}  // namespace sfc::pg
