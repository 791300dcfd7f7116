#include "pg/exec/region_rows.h"

#include <algorithm>

namespace sfc::pg {

// A batch takes whole index pages, so it stops a page short of its limit.
bool gather_rows(RegionCursor& cursor, KeyIndex& index, std::size_t target, RowBatch& batch) {
    target = std::min(target, batch.limit() - MaxTIDsPerBTreePage);
    batch.clear();
    while (batch.size() < target) {
        const RegionCursor::Runs runs = cursor.next();
        if (runs.size == 0) break;
        const LeafPage& page = cursor.page();
        const bool has_tests = index.has_column_tests();
        batch.reserve(page.count);
        for (const RangeSearch::Run& run : runs) {
            for (std::uint32_t i = run.begin; i < run.end; ++i) {
                if (has_tests && !index.passes_column_tests(page, i)) continue;
                batch.add(page.rows[i].with_recheck(run.verdict == Verdict::kMaybe));
            }
        }
    }
    index.counters()[kKeysAccepted] += batch.size();
    return batch.size() > 0;
}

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
    const std::size_t target = std::min(batch_target_, batch_.limit());
    batch_target_ = 8 * (target + MaxIndexTuplesPerPage);
    if (!gather_rows(cursor_, pipeline_.index, target, batch_)) return false;
    if (!keeps_order_) batch_.sort();
    return true;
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
