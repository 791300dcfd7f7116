#include "pg/scan/region_rows.h"

#include <algorithm>

namespace sfc::pg {

RegionRows::RegionRows(TableAccess& table, ParallelShare& share, std::size_t first_batch,
                       std::size_t largest_batch)
    : table_(table), cursor_(table, share), batch_(largest_batch), first_batch_(first_batch) {}

void RegionRows::start(const Condition* condition, const Metric& /*metric*/) {
    cursor_.start(*condition);
    batch_.clear();
    batch_target_ = first_batch_;
    visible_ = {};
}

bool RegionRows::next() {
    for (;;) {
        while (visible_.size > 0) {
            const RowRef row = *visible_.items++;
            --visible_.size;
            table_.heap().store(row, table_.slot());
            if (table_.passes_filters(row.needs_recheck())) return true;
            CHECK_FOR_INTERRUPTS();
        }
        if (const Span<RowRef> rows = batch_.take_page(); rows.size > 0) {
            visible_ = table_.heap().keep_visible(rows, batch_.rest());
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
        const bool has_tests = table_.has_column_tests();
        batch_.reserve(page.count);
        for (const RangeSearch::Run& run : runs) {
            for (std::uint32_t i = run.begin; i < run.end; ++i) {
                if (has_tests && !table_.passes_column_tests(page, i)) continue;
                batch_.add(page.rows[i].with_recheck(run.verdict == Verdict::kMaybe));
            }
        }
    }
    table_.counters()[kKeysAccepted] += batch_.size();
    batch_.sort();
    return batch_.size() > 0;
}

void IndexOnlyRegionRows::start(const Condition* condition, const Metric& /*metric*/) {
    cursor_.start(*condition);
    later_runs_ = {};
    run_ = {};
}

bool IndexOnlyRegionRows::next() {
    for (;;) {
        while (run_.begin < run_.end) {
            const std::uint32_t i = run_.begin++;
            if (table_.has_column_tests() && !table_.passes_column_tests(cursor_.page(), i))
                continue;
            ++table_.counters()[kKeysAccepted];
            if (table_.load(cursor_.page(), i) &&
                table_.passes_filters(run_.verdict == Verdict::kMaybe)) {
                return true;
            }
            CHECK_FOR_INTERRUPTS();
        }
        if (later_runs_.size == 0) later_runs_ = cursor_.next();
        if (later_runs_.size == 0) return false;
        run_ = *later_runs_.items++;
        --later_runs_.size;
    }
}

}  // namespace sfc::pg
