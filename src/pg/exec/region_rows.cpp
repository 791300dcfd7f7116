#include "pg/exec/region_rows.h"

#include <algorithm>

namespace sfc::pg {

RegionRows::RegionRows(RowPipeline pipeline, ParallelShare& share, std::size_t first_batch,
                       std::size_t largest_batch, bool keeps_order)
    : pipeline_(pipeline),
      cursor_(pipeline.index, share),
      batch_(largest_batch),
      first_batch_(first_batch),
      keeps_order_(keeps_order) {}

void RegionRows::start(const Condition* condition, const Metric& /*metric*/) {
    cursor_.start(condition);
    batch_.clear();
    batch_target_ = first_batch_;
    visible_ = {};
}

bool RegionRows::next() {
    for (;;) {
        while (visible_.size > 0) {
            const RowRef row = *visible_.items++;
            --visible_.size;
            pipeline_.fetcher.pages().store(row, pipeline_.fetcher.slot());
            if (pipeline_.filter.passes(row.needs_recheck())) return true;
            CHECK_FOR_INTERRUPTS();
        }
        if (const Span<RowRef> rows = batch_.take_page(); rows.size > 0) {
            visible_ = pipeline_.fetcher.pages().keep_visible(rows, batch_.rest());
        } else if (!gather()) {
            return false;
        }
    }
}

bool RegionRows::gather() {
    // A batch takes whole index pages, so it stops a page short of its limit.
    const std::size_t target = std::min(batch_target_, batch_.limit() - MaxTIDsPerBTreePage);
    batch_target_ = 8 * (target + MaxIndexTuplesPerPage);
    batch_.clear();
    while (batch_.size() < target) {
        const RegionCursor::Runs runs = cursor_.next();
        if (runs.size == 0) break;
        const LeafPage& page = cursor_.page();
        const bool has_tests = pipeline_.index.has_column_tests();
        batch_.reserve(page.count);
        for (const RangeSearch::Run& run : runs) {
            for (std::uint32_t i = run.begin; i < run.end; ++i) {
                if (has_tests && !pipeline_.index.passes_column_tests(page, i)) continue;
                batch_.add(page.rows[i].with_recheck(run.verdict == Verdict::kMaybe));
            }
        }
    }
    pipeline_.index.counters()[kKeysAccepted] += batch_.size();
    if (!keeps_order_) batch_.sort();
    return batch_.size() > 0;
}

bool IndexOnlyRegionRows::next() {
    while (runs_.has_entry()) {
        if (pipeline_.fetch_if_passes(runs_.page(), runs_.take(), runs_.needs_recheck()))
            return true;
        CHECK_FOR_INTERRUPTS();
    }
    return false;
}

}  // namespace sfc::pg
