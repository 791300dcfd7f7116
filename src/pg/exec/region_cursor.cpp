#include "pg/exec/region_cursor.h"

#include "core/search/key_ranges.h"
#include "pg/storage/read_ahead.h"

namespace sfc::pg {

void RegionCursor::start(const Condition* condition) {
    wants_all_ = condition == nullptr;
    condition_ = wants_all_ ? &ConstantCondition::of(Verdict::kYes) : condition;
    group_ = 0;
    start_group();
}

void RegionCursor::start_group() {
    page_.unfinished.reset();
    index_.select_group(group_);
    layout_ = index_.find_layout();
    guarded([&] {
        search_.start(*condition_, layout_);
        wants_nulls_ = wants_all_ || condition_->judge_null() != Verdict::kNo;
    });
}

void RegionCursor::skip_past(Key key) {
    if (key != kNullKey) search_.skip_to(key + 1);
    if (key == kNullKey || page_.unfinished <= key) page_.unfinished.reset();
}

RegionCursor::Runs RegionCursor::next() {
    for (;;) {
        if (const Runs runs = rest_of_key(); runs.size > 0) return runs;
        if (read_next_page()) {
            const std::vector<RangeSearch::Run>& found =
                *guarded([&] { return &search_.match(page_); });
            if (!found.empty()) return {found.data(), found.size()};
        } else if (read_nulls()) {
            whole_page_ = {0, page_.count, Verdict::kMaybe};
            return {&whole_page_, 1};
        } else if (group_ + 1 < index_.group_count()) {
            CHECK_FOR_INTERRUPTS();
            ++group_;
            start_group();
        } else {
            return {};
        }
    }
}

// They are claimed as if they were one more key, after all the others.
bool RegionCursor::read_nulls() {
    constexpr Key kPlace = kAllKeys.last + 1;
    if (!std::exchange(wants_nulls_, false)) return false;
    for (Key first = 0; (first = share_.unclaimed()) <= kPlace;) {
        if (!share_.claim(first, kPlace)) continue;
        index_.pages().read_nulls(page_);
        return true;
    }
    return false;
}

// More rows with the key that the last page could not finish, if that key matches.
RegionCursor::Runs RegionCursor::rest_of_key() {
    if (!page_.unfinished) return {};
    const Key key = *page_.unfinished;
    const Verdict verdict =
        guarded([&] { return key == kNullKey ? Verdict::kMaybe : condition_->judge_key(key); });
    if (verdict == Verdict::kNo) return {};
    index_.pages().read_rest(page_, page_);
    whole_page_ = {0, page_.count, verdict};
    return {&whole_page_, 1};
}

void RegionCursor::prefetch_leaves(Key last_key) {
    for (const BtreeReader::Leaf& leaf : index_.pages().upcoming_leaves(last_key)) {
        if (guarded([&] { return may_match_within(*condition_, layout_, leaf.keys); }))
            index_.pages().prefetch(leaf);
    }
}

// In a descending index it is the lowest key of a page that goes on. To keep the keys in order, the
// higher ones are left for another read.
void RegionCursor::end_at_unfinished_key() {
    if (!page_.unfinished || *page_.unfinished == page_.covered.last) return;
    const std::uint32_t count = first_at_least(page_.keys, 0, page_.count, *page_.unfinished + 1);
    index_.counters()[kKeysRead] -= page_.count - count;
    page_.count = count;
    page_.covered.last = *page_.unfinished;
}

// A parallel scan needs no lock: each process reads the next page that it wants, and then tries
// to claim the keys on it. If another was quicker, it tries again further on.
bool RegionCursor::read_next_page() {
    for (;;) {
        const Key first = share_.unclaimed();
        search_.skip_to(first);
        std::optional<PageRequest> request = guarded([&] { return search_.next_request(); });
        if (!request) {
            page_.unfinished.reset();
            return false;
        }
        request->enough = enough_;
        const int64 misses = buffer_misses();
        index_.pages().read(*request, page_);
        if (buffer_misses() != misses && enough_ == kWholePage)
            prefetch_leaves(request->wanted.last);
        end_at_unfinished_key();
        if (share_.claim(first, page_.covered.last)) return true;
        index_.counters()[kKeysRead] -= page_.count;
    }
}

}  // namespace sfc::pg
