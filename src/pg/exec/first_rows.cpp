#include "pg/exec/first_rows.h"

namespace sfc::pg {
namespace {

constexpr std::uint32_t kLeastPageSize = 4;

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
        if (const std::uint32_t end = last_ ? runs_.end_at(*last_) : 0; end > runs_.run().begin) {
            runs_.take_up_to(end);
            continue;
        }
        if (!pipeline_.fetch_if_passes(runs_.page(), runs_.take(), runs_.needs_recheck())) continue;
        last_ = buckets_.of(runs_.last_key_taken()).last;
        runs_.pages().skip_past(*last_);
        ++rows_from_page_;
        return true;
    }
}

}  // namespace sfc::pg
