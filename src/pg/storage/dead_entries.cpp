#include "pg/storage/dead_entries.h"

#include <algorithm>

#include "pg/storage/btree_page.h"

extern "C" {
#include "access/heapam.h"
#include "access/xact.h"
#include "utils/snapmgr.h"
}

namespace sfc::pg {

// Server rule: a standby may see rows whose entries the primary has marked dead; see
// RelationGetIndexScan().
DeadEntries::DeadEntries(Relation heap, Relation index, Counters& counters)
    : heap_(heap),
      index_(index),
      counters_(counters),
      context_(CurrentMemoryContext),
      is_enabled_(!TransactionStartedDuringRecovery()) {}

// Numbers come round again in a very long scan. A row then leads to the wrong leaf, and is not
// found.
std::uint32_t DeadEntries::number_leaf(BlockNumber block) {
    const std::size_t number = leaf_count_++ % RowRef::kLeafNumbers;
    if (number == leaves_.size) {
        leaves_.size = std::max<std::size_t>(2 * number, 16);
        resize(leaves_.items, leaves_.size, context_);
    }
    leaves_[number] = block;
    return number;
}

void DeadEntries::add(RowRef row) {
    if (!is_enabled_) return;
    if (rows_.size == row_capacity_) {
        row_capacity_ = std::max<std::size_t>(2 * row_capacity_, 64);
        resize(rows_.items, row_capacity_, context_);
    }
    rows_.items[rows_.size++] = row;
}

void DeadEntries::mark() {
    const Span<RowRef> rows = {rows_.items, std::exchange(rows_.size, 0)};
    std::sort(rows.begin(), rows.end(), [this](RowRef a, RowRef b) {
        return std::pair(leaves_[a.leaf_number()], a) < std::pair(leaves_[b.leaf_number()], b);
    });
    for (std::size_t first = 0, end = 0; first < rows.size; first = end) {
        CHECK_FOR_INTERRUPTS();
        const BlockNumber block = leaves_[rows[first].leaf_number()];
        for (; end < rows.size && leaves_[rows[end].leaf_number()] == block; ++end)
            rows[end] = rows[end].position();
        mark_on_leaf(block, {&rows[first], end - first});
    }
}

// Entries that a split has moved away are left for the next search to find.
//
// Server rule: the mark is a hint, which a share lock allows and which is not logged, and a posting
// list takes it only if all its rows are dead; see _bt_killitems(). VACUUM must remove an entry
// before its row's position can be used again, so while the leaf is locked, what the heap has there
// is that entry's own row. _bt_check_unique() locks the two pages in this order, for the same end.
void DeadEntries::mark_on_leaf(BlockNumber block, Span<RowRef> rows) const {
    const Buffer buffer = _bt_getbuf(index_, block, BT_READ);
    Page leaf = BufferGetPage(buffer);
    BTPageOpaque opaque = BTPageGetOpaque(leaf);
    const OffsetNumber last =
        P_ISLEAF(opaque) && !P_IGNORE(opaque) ? PageGetMaxOffsetNumber(leaf) : 0;
    Buffer heap_page = InvalidBuffer;
    const auto is_suspect = [rows](const ItemPointerData& tid) {
        return std::binary_search(rows.begin(), rows.end(), RowRef(tid));
    };
    bool has_marked = false;
    for (OffsetNumber offset = P_FIRSTDATAKEY(opaque); offset <= last; ++offset) {
        ItemId item = PageGetItemId(leaf, offset);
        if (ItemIdIsDead(item)) continue;
        const Span<ItemPointerData> tids = rows_of(tuple_at(leaf, offset));
        if (std::any_of(tids.begin(), tids.end(), is_suspect) &&
            std::all_of(tids.begin(), tids.end(),
                        [&](ItemPointerData tid) { return is_dead(tid, heap_page); })) {
            ItemIdMarkDead(item);
            ++counters_[kEntriesMarkedDead];
            has_marked = true;
        }
    }
    if (has_marked) {
        opaque->btpo_flags |= BTP_HAS_GARBAGE;
        MarkBufferDirtyHint(buffer, true);
    }
    _bt_relbuf(index_, buffer);
    if (BufferIsValid(heap_page)) ReleaseBuffer(heap_page);
}

// Server rule: this is the test by which heap_index_delete_tuples() lets an entry go.
bool DeadEntries::is_dead(ItemPointerData tid, Buffer& heap_page) const {
    SnapshotData not_yet_removable = {};
    InitNonVacuumableSnapshot(not_yet_removable, GlobalVisTestFor(heap_));
    heap_page = ReleaseAndReadBuffer(heap_page, heap_, ItemPointerGetBlockNumber(&tid));
    LockBuffer(heap_page, BUFFER_LOCK_SHARE);
    HeapTupleData version;
    const bool is_needed =
        heap_hot_search_buffer(&tid, heap_, heap_page, &not_yet_removable, &version, nullptr, true);
    LockBuffer(heap_page, BUFFER_LOCK_UNLOCK);
    return !is_needed;
}

}  // namespace sfc::pg
