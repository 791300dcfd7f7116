#include "pg/scan/btree_reader.h"

#include <algorithm>
#include <cstring>

extern "C" {
#include "access/visibilitymap.h"
#include "access/xact.h"
#include "pgstat.h"
#include "storage/predicate.h"
}

namespace sfc::pg {
namespace {

IndexTuple tuple_at(Page page, OffsetNumber offset) {
    return reinterpret_cast<IndexTuple>(PageGetItem(page, PageGetItemId(page, offset)));
}

// The first offset from `low` on whose tuple does not satisfy `is_before`, or the end of the page.
template <typename IsBefore>
OffsetNumber search_page(Page page, OffsetNumber low, IsBefore is_before) {
    OffsetNumber high = OffsetNumberNext(PageGetMaxOffsetNumber(page));
    while (low < high) {
        const OffsetNumber middle = low + (high - low) / 2;
        if (is_before(tuple_at(page, middle))) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

}  // namespace

BtreeReader::BtreeReader(Relation index, Snapshot snapshot, Span<ColumnComparison> leading,
                         Options options, Counters& counters)
    : index_(index),
      snapshot_(snapshot),
      order_(index, leading),
      options_(options),
      counters_(counters),
      context_(CurrentMemoryContext),
      // Server rule: a standby may see rows whose entries the primary has marked dead; see
      // RelationGetIndexScan().
      skips_dead_entries_(!TransactionStartedDuringRecovery()),
      absent_(context_) {}

void BtreeReader::forget_pages() {
    leaf_ = parent_ = {};
    leaf_sibling_ = InvalidBlockNumber;
}

void BtreeReader::release_pins() {
    if (BufferIsValid(visibility_map_)) ReleaseBuffer(visibility_map_);
    visibility_map_ = InvalidBuffer;
}

void BtreeReader::read(const PageRequest& request, LeafPage& page) {
    const Position one_end = order_.position_of(request.wanted.first);
    const Position other_end = order_.position_of(request.wanted.last);
    const Position first = std::min(one_end, other_end);
    const Position last = std::max(one_end, other_end);
    const bool is_lookup =
        first == last && request.probe != kNullKey && !order_.has_leading_columns();
    const Buffer buffer = is_lookup && absent_.contains(request.probe)
                              ? InvalidBuffer
                              : lock_leaf(order_.position_of(request.probe));
    if (!BufferIsValid(buffer)) {
        static_cast<KeyPage&>(page) = {nullptr, 0, request.wanted, std::nullopt, span()};
        return;
    }
    page.span = span();
    copy_leaf(buffer, std::max(first, leaf_.after + 1), std::min(last, leaf_.last), page);
    if (is_lookup && page.count == 0 && !page.unfinished) absent_.add(request.probe);
}

Key BtreeReader::first_key_from(Key key) {
    for (; key <= kAllKeys.last; key = scratch_.covered.last + 1) {
        read({key, {key, kAllKeys.last}}, scratch_);
        counters_[kKeysRead] -= scratch_.count;
        // Of a descending index, the lowest keys of the page come last, and may go on from there.
        if (scratch_.unfinished && (scratch_.count == 0 || *scratch_.unfinished < scratch_.keys[0]))
            return *scratch_.unfinished;
        if (scratch_.count > 0) return scratch_.keys[0];
    }
    return key;
}

void BtreeReader::read_rest(const LeafPage& previous, LeafPage& page) {
    const Position position = order_.position_of(previous.unfinished.value_or(kNullKey));
    Buffer buffer = lock_page(InvalidBuffer, previous.right_sibling);
    // If the previous page has been deleted, its sibling may since have filled with lower keys
    // and split below this one.
    for (Page leaf = BufferGetPage(buffer);
         P_IGNORE(BTPageGetOpaque(leaf)) || last_on(leaf) < position;
         leaf = BufferGetPage(buffer)) {
        buffer = lock_page(buffer, BTPageGetOpaque(leaf)->btpo_next);
    }
    copy_leaf(buffer, position, position, page);
}

// Lets go of `previous` first. Interrupts are held off while a page is locked, so the gap
// between two pages is the place to check for them.
//
// Server rule: a reader holds one share lock at a time, and so can never deadlock with a writer.
Buffer BtreeReader::lock_page(Buffer previous, BlockNumber block) {
    if (BufferIsValid(previous)) _bt_relbuf(index_, previous);
    CHECK_FOR_INTERRUPTS();
    if (block == P_NONE)
        elog(ERROR, "fell off the end of index \"%s\"", RelationGetRelationName(index_));
    const Buffer buffer = _bt_getbuf(index_, block, BT_READ);
    compat::check_snapshot_age(snapshot_, index_, BufferGetPage(buffer));
    return buffer;
}

Buffer BtreeReader::lock_root() {
    const Buffer root = compat::btree_root(index_);
    if (BufferIsValid(root)) compat::check_snapshot_age(snapshot_, index_, BufferGetPage(root));
    return root;
}

Position BtreeReader::last_on(Page page) const {
    return P_RIGHTMOST(BTPageGetOpaque(page)) ? IndexOrder::kAfter
                                              : order_.last_before(tuple_at(page, P_HIKEY));
}

// The lowest known page at or to the left of the way to `wanted`; invalid if the index is empty.
Buffer BtreeReader::lock_starting_page(Position wanted, Position& after) {
    if (leaf_sibling_ != InvalidBlockNumber && wanted == leaf_.last + 1) {
        after = leaf_.last;
        return lock_page(InvalidBuffer, leaf_sibling_);
    }
    ++counters_[kRangesRead];
    for (const Finger& finger : {leaf_, parent_}) {
        if (!finger.holds(wanted)) continue;
        after = finger.after;
        return lock_page(InvalidBuffer, finger.block);
    }
    after = IndexOrder::kBefore;
    const Buffer root = lock_root();
    if (BufferIsValid(root) || !IsolationIsSerializable()) return root;
    // Server rule: with no page to lock, lock the index, and then look again for a row that slipped
    // in meanwhile; see _bt_first().
    PredicateLockRelation(index_, snapshot_);
    return lock_root();
}

// The first leaf that can hold `wanted`, which leaf_ then describes.
Buffer BtreeReader::lock_leaf(Position wanted) {
    Position after = IndexOrder::kBefore;
    Buffer buffer = lock_starting_page(wanted, after);
    while (BufferIsValid(buffer)) {
        Page page = BufferGetPage(buffer);
        const BTPageOpaqueData* opaque = BTPageGetOpaque(page);
        // Server rule: keys only ever move right, by a split or when their page is deleted, and a
        // deleted page keeps its link; see _bt_moveright().
        const Position last = P_IGNORE(opaque) ? after : last_on(page);
        if (last < wanted) {
            after = std::max(after, last);
            buffer = lock_page(buffer, opaque->btpo_next);
            continue;
        }
        const Finger finger = {BufferGetBlockNumber(buffer), after, last};
        if (P_ISLEAF(opaque)) {
            leaf_ = finger;
            const bool ends_cleanly =
                !P_RIGHTMOST(opaque) && !order_.splits_a_key(tuple_at(page, P_HIKEY));
            leaf_sibling_ = ends_cleanly ? opaque->btpo_next : InvalidBlockNumber;
            break;
        }
        parent_ = finger;
        // Server rule: the first pivot of an inner page stands for minus infinity.
        const OffsetNumber first = P_FIRSTDATAKEY(opaque);
        const OffsetNumber beyond = search_page(
            page, first + 1, [&](IndexTuple pivot) { return order_.last_before(pivot) < wanted; });
        IndexTuple pivot = tuple_at(page, beyond - 1);
        if (beyond - 1 != first) after = std::max(after, order_.last_before(pivot));
        buffer = lock_page(buffer, BTreeTupleGetDownLink(pivot));
    }
    return buffer;
}

void BtreeReader::reserve(LeafPage& page, std::uint32_t capacity) const {
    const auto resize = [this](auto*& array, std::size_t count) {
        const std::size_t size = count * sizeof(*array);
        array = static_cast<std::remove_reference_t<decltype(array)>>(
            array == nullptr ? MemoryContextAlloc(context_, size) : repalloc(array, size));
    };
    resize(page.key_storage, capacity);
    resize(page.rows, capacity);
    if (options_.keeps_tuples) {
        resize(page.tuple_offsets, capacity);
        resize(page.image, BLCKSZ);
    }
    page.capacity = capacity;
}

// The usual case, in a loop that does nothing else: an ascending index that starts with the key,
// and live tuples of one row each. Stops at the first other tuple, or past `last`.
std::uint32_t BtreeReader::copy_plain_entries(Page leaf, OffsetNumber offset, Position last,
                                              LeafPage& page) const {
    if (order_.has_leading_columns() || order_.is_descending() || options_.keeps_tuples) return 0;
    Key* __restrict keys = page.key_storage;
    RowRef* __restrict rows = page.rows;
    const ItemIdData* items = PageGetItemId(leaf, offset);
    const std::uint32_t available = OffsetNumberNext(PageGetMaxOffsetNumber(leaf)) - offset;
    std::uint32_t count = 0;
    for (; count < available; ++count) {
        const ItemIdData item = items[count];
        auto* tuple = reinterpret_cast<IndexTuple>(leaf + ItemIdGetOffset(&item));
        if (!ItemIdIsNormal(&item) || (tuple->t_info & (INDEX_NULL_MASK | INDEX_ALT_TID_MASK)) != 0)
            break;
        const Key key = IndexOrder::leading_key(tuple);
        if (IndexOrder::ascending_position(key) > last) break;
        keys[count] = key;
        rows[count] = RowRef(tuple->t_tid);
    }
    return count;
}

// Appends to the `count` entries that the page has, and returns the new count.
std::uint32_t BtreeReader::copy_any_entries(Page leaf, OffsetNumber offset, Position last,
                                            LeafPage& page, std::uint32_t count) const {
    for (const OffsetNumber highest = PageGetMaxOffsetNumber(leaf); offset <= highest; ++offset) {
        const ItemIdData* item = PageGetItemId(leaf, offset);
        IndexTuple tuple = tuple_at(leaf, offset);
        const Position position = order_.position_of(tuple);
        if (position > last) break;
        if (ItemIdIsDead(item) && skips_dead_entries_) continue;
        // Server rule: no leaf lists more than MaxTIDsPerBTreePage rows, posting lists included.
        const bool is_posting = BTreeTupleIsPosting(tuple);
        if (is_posting && page.capacity < MaxTIDsPerBTreePage) reserve(page, MaxTIDsPerBTreePage);
        const ItemPointerData* tids = is_posting ? BTreeTupleGetPosting(tuple) : &tuple->t_tid;
        const int tid_count = is_posting ? BTreeTupleGetNPosting(tuple) : 1;
        for (int i = 0; i < tid_count; ++i, ++count) {
            page.key_storage[count] = order_.key_at(position);
            page.rows[count] = RowRef(tids[i]);
            if (options_.keeps_tuples) page.tuple_offsets[count] = ItemIdGetOffset(item);
        }
    }
    return count;
}

// Copies the entries from position `first` to `last`, and lets go of the leaf.
void BtreeReader::copy_leaf(Buffer buffer, Position first, Position last, LeafPage& page) {
    Page leaf = BufferGetPage(buffer);
    const BTPageOpaqueData* opaque = BTPageGetOpaque(leaf);
    // Server rule: an insert conflicts with a lock on its leaf, and a split copies that lock.
    PredicateLockPage(index_, BufferGetBlockNumber(buffer), snapshot_);
    if (page.capacity == 0) reserve(page, MaxIndexTuplesPerPage);
    if (options_.keeps_tuples) std::memcpy(page.image, leaf, BLCKSZ);

    const OffsetNumber offset = search_page(leaf, P_FIRSTDATAKEY(opaque), [&](IndexTuple tuple) {
        return order_.position_of(tuple) < first;
    });
    const std::uint32_t plain_count = copy_plain_entries(leaf, offset, last, page);
    const std::uint32_t count =
        copy_any_entries(leaf, offset + plain_count, last, page, plain_count);

    const bool goes_on = !P_RIGHTMOST(opaque) && last_on(leaf) == last &&
                         order_.splits_a_key(tuple_at(leaf, P_HIKEY));
    page.unfinished = goes_on ? std::optional(order_.key_at(last)) : std::nullopt;
    page.right_sibling = opaque->btpo_next;
    page.keys = page.key_storage;
    page.count = count;
    page.covered = {order_.key_at(first), order_.key_at(last)};

    // Server rule: VACUUM cannot finish with a pinned leaf, so it cannot yet have marked
    // all-visible the heap page of a dead row that is listed here; see btvacuumpage(). Once the pin
    // is gone, a listed position may be used again, but only by a row that an MVCC snapshot does
    // not see.
    _bt_unlockbuf(index_, buffer);
    if (options_.visibility_heap != nullptr) mark_all_visible(page);
    ReleaseBuffer(buffer);

    if (order_.is_descending()) {
        std::swap(page.covered.first, page.covered.last);
        std::reverse(page.key_storage, page.key_storage + count);
        std::reverse(page.rows, page.rows + count);
        if (options_.keeps_tuples) std::reverse(page.tuple_offsets, page.tuple_offsets + count);
    }
    ++counters_[kLeafPagesRead];
    counters_[kKeysRead] += count;
    pgstat_count_index_tuples(index_, count);
}

void BtreeReader::mark_all_visible(LeafPage& page) {
    BlockNumber block = InvalidBlockNumber;
    bool is_all_visible = false;
    for (RowRef& row : Span<RowRef>{page.rows, page.count}) {
        if (row.block() != block) {
            block = row.block();
            is_all_visible = VM_ALL_VISIBLE(options_.visibility_heap, block, &visibility_map_);
        }
        if (is_all_visible) row.mark_all_visible();
    }
}

}  // namespace sfc::pg
