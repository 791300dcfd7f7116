// The index and the table of one scan node: from an index entry to a row that passes its filters.
#pragma once

#include "pg/scan/btree_reader.h"
#include "pg/scan/heap_reader.h"
#include "pg/scan/scan_plan.h"

extern "C" {
#include "executor/executor.h"
}

namespace sfc::pg {

class TableAccess {
  public:
    // `filter` is the node's own qual. `comparisons` match the plan's column tests.
    TableAccess(ScanState* node, const ScanPlan& plan, Relation index, ExprState* filter,
                ExprState* recheck, Span<ColumnComparison> comparisons, Counters& counters);

    const KeyLayout& layout() const { return layout_; }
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

    // Tests the row in slot().
    bool passes_filters(bool needs_recheck) {
        return (filter_ == nullptr && !needs_recheck) || run_filters(needs_recheck);
    }

    // Evaluates an expression on the row in slot().
    Datum evaluate(ExprState* expression, bool* is_null);

    void release_pins();

  private:
    bool load_from_index(const LeafPage& page, std::uint32_t i);
    bool run_filters(bool needs_recheck);

    ScanState* node_;
    Relation index_;
    int key_column_;
    KeyLayout layout_;
    bool is_index_only_;
    bool hides_counts_;
    ExprState* filter_;
    ExprState* recheck_;
    Span<ColumnComparison> later_columns_;
    Span<int> table_columns_{};  // only for an index-only scan
    Counters& counters_;
    BtreeReader index_reader_;
    HeapReader heap_reader_;
    BlockNumber predicate_locked_ = InvalidBlockNumber;
};

}  // namespace sfc::pg
