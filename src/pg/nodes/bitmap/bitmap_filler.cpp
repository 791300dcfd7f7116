#include "pg/nodes/bitmap/bitmap_filler.h"

#include <cstdlib>

#include "pg/exec/region_cursor.h"
#include "pg/nodes/scan/executor.h"

namespace sfc::pg {
namespace {

TIDBitmap* make_bitmap() { return tbm_create(work_mem * Size{1024}, nullptr); }

}  // namespace

class KeySearch {
  public:
    explicit KeySearch(KeyIndex& index) : index_(index), pages_(index, alone_) {}

    // Returns how many entries it added.
    double add_to(TIDBitmap* bitmap, const Condition* condition) {
        double count = 0;
        pages_.start(condition);
        for (RegionCursor::Runs runs; (runs = pages_.next()).size > 0;) {
            std::array<ItemPointerData, MaxTIDsPerBTreePage> positions;
            int found = 0;
            for (const RangeSearch::Run& run : runs) {
                for (std::uint32_t i = run.begin; i < run.end; ++i) {
                    const RowRef row = pages_.page().rows[i];
                    if (!index_.accept(pages_.page(), i)) continue;
                    ItemPointerSet(&positions[found], row.block(), row.offset());
                    ++found;
                }
            }
            tbm_add_tuples(bitmap, positions.data(), found, true);
            count += found;
        }
        return count;
    }

  private:
    KeyIndex& index_;
    ParallelShare alone_;
    RegionCursor pages_;
};

BitmapFiller::BitmapFiller(List* steps, List* children)
    : steps_(steps),
      children_(children),
      searches_(static_cast<KeySearch**>(palloc0(list_length(children) * sizeof(void*)))) {}

TIDBitmap* BitmapFiller::fill() {
    next_step_ = next_child_ = 0;
    return run_step();
}

TIDBitmap* BitmapFiller::run_step() {
    check_stack_depth();
    const int step = list_nth_int(steps_, next_step_);
    if (step < 0) {
        ++next_step_;
        TIDBitmap* all = run_step();
        for (int part = 1; part < -step; ++part) {
            if (tbm_is_empty(all)) {
                skip_step();
                continue;
            }
            TIDBitmap* own = run_step();
            tbm_intersect(all, own);
            tbm_free(own);
        }
        return all;
    }
    if (auto* child = nth<PlanState>(children_, next_child_);
        step == 0 && !IsA(child, CustomScanState)) {
        ++next_step_;
        ++next_child_;
        return reinterpret_cast<TIDBitmap*>(MultiExecProcNode(child));
    }
    TIDBitmap* any = make_bitmap();
    add_step(any);
    return any;
}

// The parts of an OR share one bitmap where they can.
void BitmapFiller::add_step(TIDBitmap* bitmap) {
    check_stack_depth();
    CHECK_FOR_INTERRUPTS();
    const int step = list_nth_int(steps_, next_step_);
    auto* child = nth<PlanState>(children_, next_child_);
    if (step > 0) {
        ++next_step_;
        for (int part = 0; part < step; ++part) add_step(bitmap);
    } else if (step == 0 && IsA(child, CustomScanState)) {
        add_keys(child, bitmap);
        ++next_step_;
        ++next_child_;
    } else if (step == 0 && IsA(child, BitmapIndexScanState)) {
        // Server rule: it adds to this bitmap instead of making one; see MultiExecBitmapOr().
        castNode(BitmapIndexScanState, child)->biss_result = bitmap;
        run_step();
    } else {
        TIDBitmap* own = run_step();
        tbm_union(bitmap, own);
        tbm_free(own);
    }
}

// The time and the entries are the scan's, for EXPLAIN ANALYZE.
void BitmapFiller::add_keys(PlanState* scan, TIDBitmap* bitmap) {
    if (scan->chgParam != nullptr) ExecReScan(scan);
    if (scan->instrument != nullptr) InstrStartNode(scan->instrument);
    const OpenScan open = open_scan_of(scan);
    KeySearch*& search = searches_[next_child_];
    if (search == nullptr)
        search = make_in<KeySearch>(scan->state->es_query_cxt, open.pipeline.index);
    const std::optional<const Condition*> condition = start_search(scan);
    const double count = condition ? search->add_to(bitmap, *condition) : 0;
    finish_search(scan);
    if (scan->instrument != nullptr) InstrStopNode(scan->instrument, open.hides_counts ? 0 : count);
}

void BitmapFiller::skip_step() {
    for (int left = 1; left > 0; --left) {
        const int step = list_nth_int(steps_, next_step_++);
        left += std::abs(step);
        next_child_ += step == 0 ? 1 : 0;
    }
}

char* BitmapFiller::describe() {
    StringInfoData text;
    initStringInfo(&text);
    next_step_ = next_child_ = 0;
    describe_step(&text, false);
    return text.data;
}

void BitmapFiller::describe_step(StringInfo text, bool is_part) {
    check_stack_depth();
    const int step = list_nth_int(steps_, next_step_++);
    if (step == 0) return appendStringInfo(text, "%d", ++next_child_);
    if (is_part) appendStringInfoChar(text, '(');
    for (int part = 0; part < std::abs(step); ++part) {
        if (part > 0) appendStringInfoString(text, step < 0 ? " AND " : " OR ");
        describe_step(text, true);
    }
    if (is_part) appendStringInfoChar(text, ')');
}

}  // namespace sfc::pg
