#include "pg/exec/nearest_merge.h"

#include <algorithm>

namespace sfc::pg {
namespace {

std::size_t budget() { return std::size_t{1024} * work_mem; }

}  // namespace

void NearestMerge::start(const Condition* condition, const Metric& metric) {
    condition_ = condition;
    metric_ = &metric;
    sort_.end();
    heads_.clear();
    idle_.clear();
    busy_bytes_ = 0;
    for (auto cursor = cursors_.rbegin(); cursor != cursors_.rend(); ++cursor)
        guarded([&] { idle_.push_back(&*cursor); });

    for (std::size_t group = 0; group < index_.group_count(); ++group) {
        CHECK_FOR_INTERRUPTS();
        if (memory_used() > budget()) return sort_the_rest(group);
        const bool keeps_search = memory_used() < budget() / 4;
        NearestCursor& cursor = start_search(group);
        if (keeps_search) {
            advance(cursor, group);
            continue;
        }
        if (const std::optional<Candidate> first = next_of(cursor)) push({*first, nullptr, group});
        retire(cursor);
    }
}

std::optional<Candidate> NearestMerge::take() {
    while (!heads_.empty()) {
        if (heads_.size() > 1 && memory_used() > budget()) {
            sort_the_rest(index_.group_count());
            continue;
        }
        std::pop_heap(heads_.begin(), heads_.end());
        const Head head = heads_.back();
        heads_.pop_back();
        if (sort_.is_in_use()) {
            if (const std::optional<Candidate> next = sort_.next()) push({*next, nullptr, 0});
        } else if (head.cursor != nullptr) {
            advance(*head.cursor, head.group);
        } else {
            advance(start_search(head.group), head.group);
            continue;
        }
        return head.entry;
    }
    return std::nullopt;
}

NearestCursor& NearestMerge::start_search(std::size_t group) {
    if (idle_.empty()) guarded([&] { idle_.push_back(&cursors_.emplace_back(index_)); });
    NearestCursor& cursor = *idle_.back();
    idle_.pop_back();
    cursor.start(group, condition_, *metric_);
    busy_bytes_ += cursor.memory_used();
    return cursor;
}

std::optional<Candidate> NearestMerge::next_of(NearestCursor& cursor) {
    busy_bytes_ -= cursor.memory_used();
    const std::optional<NearestCursor::Entry> entry = cursor.next();
    busy_bytes_ += cursor.memory_used();
    if (!entry) return std::nullopt;
    return Candidate{entry->page->rows[entry->i].with_recheck(entry->needs_recheck),
                     guarded([&] { return metric_->row_distance(entry->key(), entry->bound); })};
}

void NearestMerge::retire(NearestCursor& cursor) {
    busy_bytes_ -= cursor.memory_used();
    guarded([&] { idle_.push_back(&cursor); });
}

void NearestMerge::advance(NearestCursor& cursor, std::size_t group) {
    if (const std::optional<Candidate> next = next_of(cursor)) {
        push({*next, &cursor, group});
    } else {
        retire(cursor);
    }
}

void NearestMerge::push(const Head& head) {
    guarded([&] { heads_.push_back(head); });
    std::push_heap(heads_.begin(), heads_.end());
}

std::size_t NearestMerge::memory_used() const { return busy_bytes_ + heads_.size() * sizeof(Head); }

// The groups from `first_unstarted` on have not been looked at.
void NearestMerge::sort_the_rest(std::size_t first_unstarted) {
    sort_.begin();
    for (const Head& head : heads_) {
        if (head.cursor != nullptr) sort_.add(head.entry);
        sort_all_of(head.cursor != nullptr ? *head.cursor : start_search(head.group));
    }
    for (std::size_t group = first_unstarted; group < index_.group_count(); ++group)
        sort_all_of(start_search(group));
    take_from_sort();
}

void NearestMerge::take_from_sort() {
    sort_.sort();
    heads_.clear();
    if (const std::optional<Candidate> first = sort_.next()) push({*first, nullptr, 0});
}

void NearestMerge::sort_all_of(NearestCursor& cursor) {
    while (const std::optional<Candidate> entry = next_of(cursor)) sort_.add(*entry);
    retire(cursor);
}

}  // namespace sfc::pg
