// The index and the table of one scan node: from an index entry to a row that passes its filters.
#pragma once

#include "pg/scan/btree_reader.h"
#include "pg/scan/column_values.h"
#include "pg/scan/heap_reader.h"
#include "pg/scan/scan_plan.h"
#include "pg/scan/section_survey.h"

extern "C" {
#include "executor/executor.h"
}

namespace sfc::pg {

class TableAccess {
  public:
    // On the row. Each may be null.
    struct Tests {
        ExprState* filter;   // the node's own qual
        ExprState* recheck;  // for a row that its key does not settle
        ExprState* source;   // what the key was computed from
    };

    TableAccess(ScanState* node, const ScanPlan& plan, Relation index, const Tests& tests,
                ColumnValues& columns, Counters& counters);

    // Its parts refer to each other.
    TableAccess(const TableAccess&) = delete;
    TableAccess& operator=(const TableAccess&) = delete;

    // For each rescan, once the columns have their values and `qual`, which may be null, is bound.
    void restart(IndexQualState* qual);

    // index() reads within the group that was selected last.
    std::size_t group_count() const { return columns_.group_count(); }
    void select_group(std::size_t group);

    // Without the sections that the selected group is known to have no rows in. Valid until the
    // next call.
    const KeyLayout& find_layout() { return sections_.layout(index_reader_); }

    BtreeReader& index() { return index_reader_; }
    HeapReader& heap() { return heap_reader_; }
    Counters& counters() { return counters_; }
    TupleTableSlot* slot() const { return node_->ss_ScanTupleSlot; }
    bool is_index_only() const { return is_index_only_; }

    // The tests on the index columns after the key.
    bool has_column_tests() const { return later_columns_.size > 0; }
    bool passes_column_tests(const LeafPage& page, std::uint32_t i) const;

    // Each puts the row in slot(), and returns false if the snapshot does not see it.
    bool load(const LeafPage& page, std::uint32_t i) {
        return is_index_only_ ? load_from_index(page, i) : load_from_heap(page.rows[i]);
    }
    bool load_from_heap(RowRef row);

    // All the steps for one entry that its key has not ruled out.
    bool load_if_passes(const LeafPage& page, std::uint32_t i, bool needs_recheck) {
        if (has_column_tests() && !passes_column_tests(page, i)) return false;
        ++counters_[kKeysAccepted];
        return load(page, i) && passes_filters(needs_recheck);
    }

    // How many of those entries would. It may overwrite slot().
    int64 count_passing(const LeafPage& page, std::uint32_t begin, std::uint32_t end,
                        bool needs_recheck);

    // These two test the row in slot().
    bool passes_filters(bool needs_recheck) {
        return (!always_runs_filters_ && !needs_recheck) || run_filters(needs_recheck);
    }
    bool passes(const SourceCheck& check);

    // Evaluates an expression on the row in slot().
    NullableDatum evaluate(ExprState* expression);

    // Gives the node's projection the distance of the row that is about to be returned.
    void hand_on(NullableDatum distance) {
        node_->ps.ps_ExprContext->caseValue_datum = distance.value;
        node_->ps.ps_ExprContext->caseValue_isNull = distance.isnull;
    }

    // When the rows are all returned, or no more are wanted.
    void finish();

  private:
    bool load_from_index(const LeafPage& page, std::uint32_t i);
    bool may_stay_unread(RowRef row);
    bool run_filters(bool needs_recheck);
    Verdict judge_source(Verdict by_key);

    ScanState* node_;
    Relation index_;
    int key_column_;
    bool is_index_only_;
    bool hides_counts_;
    Tests tests_;
    IndexQualState* qual_ = nullptr;
    SourceCheck source_check_;
    bool always_runs_filters_ = false;
    ColumnValues& columns_;
    std::optional<std::size_t> group_;
    SectionSurvey sections_;
    Span<ColumnComparison> later_columns_;
    Span<int> table_columns_{};  // only for an index-only scan
    Counters& counters_;
    DeadEntries dead_entries_;
    BtreeReader index_reader_;
    HeapReader heap_reader_;
    BlockNumber predicate_locked_ = InvalidBlockNumber;
};

}  // namespace sfc::pg
