#include "pg/scan/nearest_cursor.h"

namespace sfc::pg {

void NearestCursor::start(const Condition* condition, const Metric& metric) {
    guarded([&] {
        search_.start(metric,
                      condition != nullptr ? *condition : ConstantCondition::of(Verdict::kYes),
                      table_.layout());
        spare_pages_.clear();
        for (auto page = pages_.rbegin(); page != pages_.rend(); ++page)
            spare_pages_.push_back(&*page);
    });
    wants_nulls_ = condition == nullptr;
    nulls_ = nullptr;
    entry_.i = run_end_ = 0;
}

std::optional<NearestCursor::Entry> NearestCursor::next() {
    for (;;) {
        while (entry_.i < run_end_) {
            const Entry entry = entry_;
            ++entry_.i;
            if (table_.has_column_tests() && !table_.passes_column_tests(*entry.page, entry.i))
                continue;
            ++table_.counters()[kKeysAccepted];
            return entry;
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
        LeafPage& page = spare_page();
        if (step.kind == Kind::kReadPage) {
            table_.index().read(step.request, page);
        } else {
            table_.index().read_rest(*source, page);
        }
        guarded([&] { search_.add_page(page); });
    }
}

bool NearestCursor::next_run_of_nulls() {
    if (!wants_nulls_ || (nulls_ != nullptr && !nulls_->unfinished)) return false;
    if (nulls_ == nullptr) {
        nulls_ = &spare_page();
        table_.index().read_nulls(*nulls_);
    } else {
        table_.index().read_rest(*nulls_, *nulls_);
    }
    entry_ = {nulls_, 0, false, INFINITY};
    run_end_ = nulls_->count;
    return true;
}

LeafPage& NearestCursor::spare_page() {
    if (KeyPage* spent = search_.take_spent_page()) return *static_cast<LeafPage*>(spent);
    if (spare_pages_.empty()) return *guarded([&] { return &pages_.emplace_back(); });
    LeafPage* page = spare_pages_.back();
    spare_pages_.pop_back();
    return *page;
}

}  // namespace sfc::pg
