#include "pg/exec/nearest_cursor.h"

namespace sfc::pg {

void NearestCursor::start(std::size_t group, const Condition* condition, const Metric& metric,
                          std::size_t most_leaves) {
    group_ = group;
    most_leaves_ = most_leaves;
    index_.select_group(group_);
    const KeyLayout layout = index_.find_layout();
    guarded([&] {
        on_nulls_ = condition != nullptr ? condition->judge_null() : Verdict::kYes;
        search_.start(metric,
                      condition != nullptr ? *condition : ConstantCondition::of(Verdict::kYes),
                      layout);
        spare_pages_.clear();
        for (auto page = pages_.rbegin(); page != pages_.rend(); ++page)
            spare_pages_.push_back(&*page);
    });
    nulls_ = nullptr;
    entry_.i = run_end_ = 0;
    ++searches_;
}

std::optional<NearestCursor::Entry> NearestCursor::next() {
    for (;;) {
        while (entry_.i < run_end_) {
            const Entry entry = entry_;
            ++entry_.i;
            if (index_.accept(*entry.page, entry.i)) return entry;
            ++wasted_;
        }
        if (!(nulls_ == nullptr && next_run()) && !next_run_of_nulls()) return std::nullopt;
    }
}

bool NearestCursor::next_run() {
    using Kind = NearestSearch::Step::Kind;
    for (;;) {
        CHECK_FOR_INTERRUPTS();
        const NearestSearch::Step step = guarded([&] { return search_.next(); });
        const auto* source = static_cast<const LeafPage*>(step.page);
        if (step.kind == Kind::kDone) return false;
        if (step.kind == Kind::kRows) {
            entry_ = {source, step.begin, step.verdict == Verdict::kMaybe, step.bound};
            run_end_ = step.end;
            return true;
        }
        if (pages_.size() - spare_pages_.size() >= most_leaves_) {
            guarded([&] { search_.stop_reading(); });
            continue;
        }
        LeafPage& page = spare_page();
        page_bytes_ -= page.memory_used();
        const bool sifts = wasted_ > searches_ * kKeysWorthSifting;
        if (step.kind == Kind::kReadPage) {
            reader().read(
                {step.request.probe, step.request.wanted, sifts ? kWholePage : step.request.enough},
                page);
        } else {
            reader().read_rest(*source, page);
        }
        page_bytes_ += page.memory_used();
        if (sifts) wasted_ += index_.sift(page) / kTestsPerKey;
        guarded([&] { search_.add_page(page); });
    }
}

bool NearestCursor::next_run_of_nulls() {
    if (on_nulls_ == Verdict::kNo || (nulls_ != nullptr && !nulls_->unfinished)) return false;
    const bool is_first = nulls_ == nullptr;
    if (is_first) nulls_ = &spare_page();
    page_bytes_ -= nulls_->memory_used();
    if (is_first) {
        reader().read_nulls(*nulls_);
    } else {
        reader().read_rest(*nulls_, *nulls_);
    }
    page_bytes_ += nulls_->memory_used();
    entry_ = {nulls_, 0, on_nulls_ == Verdict::kMaybe, INFINITY};
    run_end_ = nulls_->count;
    return true;
}

// The cursors of other groups may have used it meanwhile.
BtreeReader& NearestCursor::reader() {
    index_.select_group(group_);
    return index_.pages();
}

LeafPage& NearestCursor::spare_page() {
    if (KeyPage* spent = search_.take_spent_page()) return *static_cast<LeafPage*>(spent);
    if (spare_pages_.empty()) return *guarded([&] { return &pages_.emplace_back(); });
    LeafPage* page = spare_pages_.back();
    spare_pages_.pop_back();
    return *page;
}

}  // namespace sfc::pg
