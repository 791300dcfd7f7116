#include "pg/exec/row_fetcher.h"

#include <algorithm>

extern "C" {
#include "access/visibilitymap.h"
#include "access/xact.h"
#include "storage/predicate.h"
#include "tcop/pquery.h"
}

namespace sfc::pg {
namespace {

// Any number of cursors may be open at once, and a temporary table may have as few as 100 buffers.
bool has_pins_to_spare(Relation heap) {
    return !is_opening_a_cursor() && !RelationUsesLocalBuffers(heap);
}

// For each index column, the table's column that it holds as it is, from 0, and otherwise -1.
Span<int> table_columns_of(Relation index, Relation table) {
    const std::size_t count = IndexRelationGetNumberOfAttributes(index);
    const Span<int> columns = {static_cast<int*>(palloc(count * sizeof(int))), count};
    for (std::size_t i = 0; i < count; ++i) {
        const int column = index->rd_index->indkey.values[i] - 1;
        const bool is_same =
            column >= 0 && TupleDescAttr(RelationGetDescr(index), i)->atttypid ==
                               TupleDescAttr(RelationGetDescr(table), column)->atttypid;
        columns[i] = is_same ? column : -1;
    }
    return columns;
}

}  // namespace

// Server rule: PortalStart() makes a cursor's portal the ActivePortal while it starts the plan, and
// leaves it PORTAL_DEFINED until then.
bool is_opening_a_cursor() {
    return ActivePortal != nullptr && ActivePortal->status == PORTAL_DEFINED &&
           ActivePortal->name[0] != '\0';
}

RowFetcher::RowFetcher(Relation heap, Snapshot snapshot, TupleTableSlot* slot, KeyIndex* index,
                       Options options, Counters& counters)
    : heap_(heap),
      snapshot_(snapshot),
      slot_(slot),
      index_(index),
      is_index_only_(options.is_index_only && index != nullptr),
      is_serializable_(IsolationIsSerializable()),
      counters_(counters),
      pages_(heap, snapshot, options.keeps_heap_pages && has_pins_to_spare(heap),
             index != nullptr ? &index->dead_entries() : nullptr, counters) {
    slot->tts_tableOid = RelationGetRelid(heap);
    if (!is_index_only_) return;
    std::fill_n(slot->tts_isnull, slot->tts_tupleDescriptor->natts, true);
    table_columns_ = table_columns_of(index->relation(), heap);
}

bool RowFetcher::fetch_from_heap(RowRef row) {
    if (pages_.keep_visible({&row, 1}).size == 0) return false;
    pages_.store(row, slot_);
    return true;
}

// Server rule: a serializable transaction locks the page of a row that it does not read; see
// IndexOnlyNext(). The lock stops only later writers. One that came since the leaf was read has
// cleared the visibility map, and it takes a visit to the heap to detect that conflict.
bool RowFetcher::lock_if_unchanged(BlockNumber block) {
    if (!VM_ALL_VISIBLE(heap_, block, &visibility_map_)) return false;
    if (std::exchange(predicate_locked_, block) == block) return true;
    PredicateLockPage(heap_, block, snapshot_);
    return VM_ALL_VISIBLE(heap_, block, &visibility_map_);
}

bool RowFetcher::fetch_from_index(const LeafPage& page, std::uint32_t i) {
    RowRef row = page.rows[i];
    if (!may_stay_unread(row)) {
        ++counters_[kHeapFetches];
        if (pages_.keep_visible({&row, 1}).size == 0) return false;
    }

    Relation index = index_->relation();
    if (page.image != nullptr) {
        for (int column = 0; column < index->rd_index->indnatts; ++column) {
            const int attribute = table_columns_[column];
            if (attribute < 0) continue;
            slot_->tts_values[attribute] = index_getattr(
                page.tuple(i), column + 1, RelationGetDescr(index), &slot_->tts_isnull[attribute]);
        }
    } else if (const int attribute = table_columns_[index_->key_column()]; attribute >= 0) {
        slot_->tts_values[attribute] = page.keys[i];
        slot_->tts_isnull[attribute] = page.keys[i] == kNullKey;
    }
    if (unlikely(TTS_EMPTY(slot_) || TTS_SHOULDFREE(slot_))) {
        ExecClearTuple(slot_);
        ExecStoreVirtualTuple(slot_);
    }
    ItemPointerSet(&slot_->tts_tid, row.block(), row.offset());
    return true;
}

void RowFetcher::finish() {
    pages_.release_pins();
    if (BufferIsValid(visibility_map_))
        ReleaseBuffer(std::exchange(visibility_map_, InvalidBuffer));
}

}  // namespace sfc::pg
