#include "pg/storage/heap_reader.h"

#include "pg/server/compat.h"

extern "C" {
#include "access/heapam.h"
#include "access/xact.h"
#include "pgstat.h"
}

namespace sfc::pg {

HeapReader::HeapReader(Relation heap, Snapshot snapshot, bool keeps_pages, DeadEntries* dead,
                       Counters& counters)
    : heap_(heap),
      snapshot_(snapshot),
      dead_(dead),
      counters_(counters),
      read_ahead_(heap),
      // Server rule: a standby cannot rely on the all-visible flag, and a serializable reader locks
      // each row; see heapgetpage(), which from 17 on is heap_prepare_pagescan().
      trusts_page_flag_(!snapshot->takenDuringRecovery && !IsolationIsSerializable()),
      pin_mask_(keeps_pages ? pins_.size() - 1 : 0) {
    tuple_.t_tableOid = RelationGetRelid(heap);
}

Buffer HeapReader::pin(BlockNumber block, Span<RowRef> upcoming) {
    for (const Pin& held : pins_) {
        if (held.block == block && !read_ahead_.is_running()) return held.buffer;
    }
    Pin& replaced = pins_[oldest_pin_++ & pin_mask_];
    if (BufferIsValid(replaced.buffer)) ReleaseBuffer(std::exchange(replaced, {}).buffer);
    if (read_ahead_.is_running()) {
        replaced = {block, read_ahead_.take_page()};
        ++counters_[kPagesReadAhead];
    } else {
        const int64 misses = buffer_misses();
        replaced = {block, ReadBuffer(heap_, block)};
        if (buffer_misses() != misses && upcoming.size > 0) read_ahead_.start(upcoming);
    }
    heap_page_prune_opt(heap_, replaced.buffer);
    return replaced.buffer;
}

Span<RowRef> HeapReader::keep_visible(Span<RowRef> rows, Span<RowRef> upcoming) {
    CHECK_FOR_INTERRUPTS();
    if (dead_ != nullptr) dead_->mark_if_many();
    buffer_ = pin(rows[0].block(), upcoming);
    page_ = BufferGetPage(buffer_);
    LockBuffer(buffer_, BUFFER_LOCK_SHARE);
    compat::check_snapshot_age(snapshot_, heap_, page_);
    const OffsetNumber last_plain =
        trusts_page_flag_ && PageIsAllVisible(page_) ? PageGetMaxOffsetNumber(page_) : 0;
    std::size_t kept = 0;
    for (const RowRef row : rows) {
        if (row.offset() <= last_plain && ItemIdIsNormal(PageGetItemId(page_, row.offset()))) {
            __builtin_prefetch(page_ + ItemIdGetOffset(PageGetItemId(page_, row.offset())));
            rows[kept++] = row;
            continue;
        }
        ItemPointerData tid;
        ItemPointerSet(&tid, row.block(), row.offset());
        HeapTupleData version;
        bool is_dead_to_all = false;
        if (heap_hot_search_buffer(&tid, heap_, buffer_, snapshot_, &version, &is_dead_to_all,
                                   true)) {
            rows[kept++] = row.at_offset(ItemPointerGetOffsetNumber(&tid));
        } else if (is_dead_to_all && dead_ != nullptr) {
            dead_->add(row);
        }
    }
    LockBuffer(buffer_, BUFFER_LOCK_UNLOCK);
    Relation counted_in = dead_ != nullptr ? dead_->index() : heap_;
    for (std::size_t i = 0; i < kept; ++i) pgstat_count_heap_fetch(counted_in);
    return {rows.items, kept};
}

void HeapReader::release_pins() {
    read_ahead_.stop();
    for (Pin& held : pins_) {
        if (BufferIsValid(held.buffer)) ReleaseBuffer(std::exchange(held, {}).buffer);
    }
}

}  // namespace sfc::pg
