// From an index entry to its row in a slot, if the snapshot sees it.
#pragma once

#include "pg/exec/key_index.h"
#include "pg/storage/heap_reader.h"

namespace sfc::pg {

// Whether the plan that is being started belongs to a cursor.
bool is_opening_a_cursor();

class RowFetcher {
  public:
    struct Options {
        bool is_index_only;  // the slot is virtual, and only the index's columns are read from it
        bool keeps_heap_pages;  // it may hold a few pins between rows, not just one
    };

    // `index` is where the entries come from, and is null if they come from several.
    RowFetcher(Relation heap, Snapshot snapshot, TupleTableSlot* slot, KeyIndex* index,
               Options options, Counters& counters);

    TupleTableSlot* slot() const { return slot_; }
    HeapReader& pages() { return pages_; }

    // Each puts the row in the slot, and returns false if the snapshot does not see it.
    bool fetch(const LeafPage& page, std::uint32_t i) {
        return is_index_only_ ? fetch_from_index(page, i) : fetch_from_heap(page.rows[i]);
    }
    bool fetch_from_heap(RowRef row);

    // Whether the row is known to be visible, and may be taken for read without a visit to the
    // heap.
    bool may_stay_unread(RowRef row) {
        return row.is_all_visible() && (!is_serializable_ || lock_if_unchanged(row.block()));
    }

    void restart() { pages_.restart(); }

    // When no more rows are wanted.
    void finish();

  private:
    bool fetch_from_index(const LeafPage& page, std::uint32_t i);
    bool lock_if_unchanged(BlockNumber block);

    Relation heap_;
    Snapshot snapshot_;
    TupleTableSlot* slot_;
    KeyIndex* index_;
    bool is_index_only_;
    bool is_serializable_;
    Counters& counters_;
    HeapReader pages_;
    Span<int> table_columns_{};  // only if it is index-only
    BlockNumber predicate_locked_ = InvalidBlockNumber;
    Buffer visibility_map_ = InvalidBuffer;
};

}  // namespace sfc::pg
