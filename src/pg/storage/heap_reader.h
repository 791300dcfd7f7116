// Fetches rows from the heap, with one pin and one lock for all that share a page.
#pragma once

#include <array>

#include "pg/server/border.h"
#include "pg/storage/dead_entries.h"
#include "pg/storage/read_ahead.h"

extern "C" {
#include "access/htup.h"
#include "executor/tuptable.h"
#include "storage/bufmgr.h"
}

namespace sfc::pg {

class HeapReader {
  public:
    // Unless it `keeps_pages`, it pins one page at a time, as the server's index scan does. `dead`
    // is that of the index which the rows come from, or null if they come from several.
    HeapReader(Relation heap, Snapshot snapshot, bool keeps_pages, DeadEntries* dead,
               Counters& counters);

    // `rows` share a heap page. Moves those that have a version that the snapshot sees to the
    // front, pointing at that version, and returns them. The page stays pinned for store().
    //
    // Until restart(), the next calls must be for the pages of `upcoming`, in turn.
    Span<RowRef> keep_visible(Span<RowRef> rows, Span<RowRef> upcoming = {});

    // `row` is one that the last keep_visible() returned.
    //
    // Server rule: a pin alone keeps a tuple in its place, since pruning needs a cleanup lock.
    void store(RowRef row, TupleTableSlot* slot) {
        const ItemIdData* item = PageGetItemId(page_, row.offset());
        tuple_.t_data = reinterpret_cast<HeapTupleHeader>(page_ + ItemIdGetOffset(item));
        tuple_.t_len = ItemIdGetLength(item);
        ItemPointerSet(&tuple_.t_self, row.block(), row.offset());
        ExecStoreBufferHeapTuple(&tuple_, slot, buffer_);
    }

    void restart() { read_ahead_.stop(); }
    void release_pins();

  private:
    struct Pin {
        BlockNumber block = InvalidBlockNumber;
        Buffer buffer = InvalidBuffer;
    };

    Buffer pin(BlockNumber block, Span<RowRef> upcoming);

    Relation heap_;
    Snapshot snapshot_;
    DeadEntries* dead_;
    Counters& counters_;
    ReadAhead read_ahead_;
    bool trusts_page_flag_;
    // Rows that come nearest first go back and forth between a few pages.
    std::array<Pin, 4> pins_;
    std::size_t pin_mask_;  // one less than the number that may be used
    std::size_t oldest_pin_ = 0;
    Buffer buffer_ = InvalidBuffer;  // of the last keep_visible()
    Page page_ = nullptr;
    HeapTupleData tuple_{};
};

}  // namespace sfc::pg
