#include "pg/scan/region_cursor.h"

namespace sfc::pg {

void RegionCursor::start(const Condition& condition) {
    condition_ = &condition;
    page_.unfinished.reset();
    guarded([&] { search_.start(condition, table_.layout()); });
}

RegionCursor::Runs RegionCursor::next() {
    for (;;) {
        Runs runs = rest_of_key();
        if (runs.size == 0) {
            if (!read_next_page()) return runs;
            const std::vector<RangeSearch::Run>& found =
                *guarded([&] { return &search_.match(page_); });
            runs = {found.data(), found.size()};
        }
        if (runs.size > 0) return runs;
    }
}

// More rows with the key that the last page could not finish, if that key matches.
RegionCursor::Runs RegionCursor::rest_of_key() {
    if (!page_.unfinished) return {};
    const Key key = *page_.unfinished;
    const Verdict verdict = guarded([&] { return condition_->judge_key(key); });
    if (verdict == Verdict::kNo) return {};
    table_.index().read_rest(page_, page_);
    whole_page_ = {0, page_.count, verdict};
    return {&whole_page_, 1};
}

// A parallel scan needs no lock: each process reads the next page that it wants, and then tries
// to claim the keys on it. If another was quicker, it tries again further on.
bool RegionCursor::read_next_page() {
    for (;;) {
        const Key first = share_.unclaimed();
        search_.skip_to(first);
        const std::optional<PageRequest> request = guarded([&] { return search_.next_request(); });
        if (!request) {
            page_.unfinished.reset();
            return false;
        }
        table_.index().read(*request, page_);
        if (share_.claim(first, page_.covered.last)) return true;
        table_.counters()[kKeysRead] -= page_.count;
    }
}

}  // namespace sfc::pg
