#include "pg/scan/bucket_rows.h"

namespace sfc::pg {
namespace {

constexpr std::uint32_t kLeastPageSize = 4;

// The end of those entries of the run that are in the bucket with that last key. Null keys come on
// pages of their own.
std::uint32_t end_of_bucket(const RunCursor& runs, Key last) {
    const Key* keys = runs.page().keys;
    const RangeSearch::Run& run = runs.run();
    if (keys[run.begin] == kNullKey && last != kNullKey) return run.begin;
    return first_at_least(keys, run.begin, run.end, last + 1);
}

}  // namespace

void FirstRows::start(const Condition* condition, const Metric& /*metric*/) {
    runs_.start(condition);
    last_.reset();
    page_size_ = kLeastPageSize;
    rows_from_page_ = 1;
}

// A few keys are enough, unless buckets are small or a filter rejects many rows.
void FirstRows::choose_page_size() {
    page_size_ = std::exchange(rows_from_page_, 0) == 1 ? kLeastPageSize
                                                        : std::min(4 * page_size_, kWholePage);
    runs_.pages().take_at_most(page_size_);
}

bool FirstRows::next() {
    for (;;) {
        CHECK_FOR_INTERRUPTS();
        if (runs_.is_page_done()) choose_page_size();
        if (!runs_.has_entry()) return false;
        if (const std::uint32_t end = last_ ? end_of_bucket(runs_, *last_) : 0;
            end > runs_.run().begin) {
            runs_.take_up_to(end);
            continue;
        }
        if (!table_.load_if_passes(runs_.page(), runs_.take(), runs_.needs_recheck())) continue;
        last_ = buckets_.of(runs_.page().keys[runs_.run().begin - 1]).last;
        runs_.pages().skip_past(*last_);
        ++rows_from_page_;
        return true;
    }
}

int64 RowCounts::count_up_to(std::uint32_t end) {
    const std::uint32_t begin = runs_.run().begin;
    runs_.take_up_to(end);
    return table_.count_passing(runs_.page(), begin, end, runs_.needs_recheck());
}

bool RowCounts::next() {
    count_.rows = 0;
    while (count_.rows == 0) {
        if (!runs_.has_entry()) return false;
        count_.rows = count_up_to(runs_.run().begin + 1);
    }
    const Buckets::Bucket bucket = buckets_.of(runs_.page().keys[runs_.run().begin - 1]);
    count_.bucket = bucket.value;
    while (runs_.has_entry()) {
        // Where every bucket is null, the null keys join the others.
        const std::uint32_t end =
            bucket.value.isnull ? runs_.run().end : end_of_bucket(runs_, bucket.last);
        if (end == runs_.run().begin) break;
        count_.rows += count_up_to(end);
    }
    return true;
}

}  // namespace sfc::pg
