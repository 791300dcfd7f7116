#include "pg/storage/btree_reader.h"

#include <algorithm>
#include <cstring>

extern "C" {
#include "access/visibilitymap.h"
#include "access/xact.h"
#include "pgstat.h"
#include "port/pg_bitutils.h"
#include "storage/predicate.h"
#include "utils/spccache.h"
}

namespace sfc::pg {

BtreeReader::BtreeReader(Relation index, Snapshot snapshot, Span<ColumnComparison> leading,
                         Options options, DeadEntries& dead, Counters& counters)
    : index_(index),
      snapshot_(snapshot),
      order_(index, leading),
      options_(options),
      dead_(dead),
      counters_(counters),
      context_(CurrentMemoryContext),
      skips_dead_(dead.is_enabled()),
      directory_(context_),
      absent_(context_) {}

void BtreeReader::forget_pages() {
    leaf_ = parent_ = listed_ = {};
    directory_.clear();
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
    Stretch stretch = {std::max(first, leaf_.after + 1), std::min(last, leaf_.last)};
    cut_short(BufferGetPage(buffer), request, stretch);
    copy_leaf(buffer, stretch, page);
    if (is_lookup && page.count == 0 && !page.unfinished) absent_.add(request.probe);
}

Key BtreeReader::first_key_from(Key key) {
    const bool skipped_dead = std::exchange(skips_dead_, false);
    for (; key <= kAllKeys.last; key = scratch_.covered.last + 1) {
        read({key, {key, kAllKeys.last}, 1}, scratch_);
        counters_[kKeysRead] -= scratch_.count;
        if (scratch_.count == 0 && !scratch_.unfinished) continue;
        // Of a descending index, the lowest keys of the page come last, and may go on from there.
        key = std::min(scratch_.unfinished.value_or(kAllKeys.last),
                       scratch_.count > 0 ? scratch_.keys[0] : kAllKeys.last);
        break;
    }
    skips_dead_ = skipped_dead;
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
    copy_leaf(buffer, {position, position}, page);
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
    // Server rule: but for the prefetch, this is _bt_getbuf().
    const Buffer buffer = ReadBuffer(index_, block);
    prefetch_frame(BufferGetPage(buffer));
    _bt_lockbuf(index_, buffer, BT_READ);
    _bt_checkpage(index_, buffer);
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
    const Finger known = leaf_.holds(wanted) ? leaf_ : directory_.find(wanted);
    for (const Finger& finger : {known, parent_}) {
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

// From the locked `buffer`, to the first page of `level` or below that can hold `wanted`. `reached`
// describes that; on entry, its `after` is that of `buffer`.
Buffer BtreeReader::descend(Buffer buffer, Position wanted, std::uint32_t level, Finger& reached) {
    for (;;) {
        Page page = BufferGetPage(buffer);
        const BTPageOpaqueData* opaque = BTPageGetOpaque(page);
        // Server rule: keys only ever move right, by a split or when their page is deleted, and a
        // deleted page keeps its link; see _bt_moveright().
        reached = {BufferGetBlockNumber(buffer), reached.after,
                   P_IGNORE(opaque) ? reached.after : last_on(page)};
        if (reached.last < wanted) {
            directory_.remove(wanted);
            reached.after = std::max(reached.after, reached.last);
            buffer = lock_page(buffer, opaque->btpo_next);
            continue;
        }
        if (opaque->btpo_level <= level) return buffer;
        parent_ = reached;
        if (opaque->btpo_level == 1) directory_.add(wanted, parent_, page, order_);
        reached = child_at(page, parent_, offset_of_child(page, wanted, order_), order_);
        buffer = lock_page(buffer, reached.block);
    }
}

// The first leaf that can hold `wanted`, which leaf_ then describes.
Buffer BtreeReader::lock_leaf(Position wanted) {
    Finger reached;
    Buffer buffer = lock_starting_page(wanted, reached.after);
    if (!BufferIsValid(buffer)) return buffer;
    buffer = descend(buffer, wanted, 0, reached);
    leaf_ = reached;
    Page page = BufferGetPage(buffer);
    const BTPageOpaqueData* opaque = BTPageGetOpaque(page);
    const bool ends_cleanly = !P_RIGHTMOST(opaque) && !order_.splits_a_key(tuple_at(page, P_HIKEY));
    leaf_sibling_ = ends_cleanly ? opaque->btpo_next : InvalidBlockNumber;
    return buffer;
}

Span<BtreeReader::Leaf> BtreeReader::upcoming_leaves(Key last_key) {
    const Position last = order_.position_of(last_key);
    if (order_.is_descending() || leaf_.last >= last || listed_.holds(leaf_.last + 1)) return {};
    const std::size_t most = get_tablespace_io_concurrency(index_->rd_rel->reltablespace);
    if (most == 0) return {};
    resize(upcoming_, most, context_);

    Finger parent;
    const Buffer buffer = descend(lock_root(), leaf_.last + 1, 1, parent);
    Page page = BufferGetPage(buffer);
    const OffsetNumber end = P_ISLEAF(BTPageGetOpaque(page)) ? 0 : PageGetMaxOffsetNumber(page);
    listed_ = {InvalidBlockNumber, leaf_.last, leaf_.last};
    std::size_t count = 0;
    for (OffsetNumber offset = end == 0 ? 1 : offset_of_child(page, leaf_.last + 1, order_);
         offset <= end && count < most && listed_.last < last; ++offset) {
        const Finger child = child_at(page, parent, offset, order_);
        const Position up_to = std::min(child.last, last);
        if (up_to <= listed_.last) continue;
        upcoming_[count++] = {child.block, {order_.key_at(listed_.last + 1), order_.key_at(up_to)}};
        listed_.last = up_to;
    }
    _bt_relbuf(index_, buffer);
    return {upcoming_, count};
}

void BtreeReader::reserve(LeafPage& page, std::uint32_t capacity) const {
    resize(page.key_storage, capacity, context_);
    resize(page.rows, capacity, context_);
    if (options_.keeps_tuples) {
        resize(page.tuple_offsets, capacity, context_);
        resize(page.image, BLCKSZ, context_);
    }
    page.capacity = capacity;
}

// The usual case, in a loop that does nothing else: an ascending index that starts with the key,
// and tuples of one row each. Leaves `offset` at the first other tuple, or past `last`.
void BtreeReader::copy_plain_entries(Page leaf, OffsetNumber& offset, Position last,
                                     LeafPage& page) const {
    if (order_.has_leading_columns() || order_.is_descending() || options_.keeps_tuples) return;
    Key* __restrict keys = page.key_storage;
    RowRef* __restrict rows = page.rows;
    const ItemIdData* first = PageGetItemId(leaf, offset);
    const ItemIdData* end = first + (OffsetNumberNext(PageGetMaxOffsetNumber(leaf)) - offset);
    const bool skips_dead = skips_dead_;
    const std::uint32_t number = leaf_number_;
    std::uint32_t count = 0;
    const ItemIdData* next = first;
    for (; next < end; ++next) {
        const ItemIdData item = *next;
        if (unlikely(ItemIdIsDead(&item)) && skips_dead) continue;
        auto* tuple = reinterpret_cast<IndexTuple>(leaf + ItemIdGetOffset(&item));
        if ((tuple->t_info & (INDEX_NULL_MASK | INDEX_ALT_TID_MASK)) != 0) break;
        const Key key = IndexOrder::leading_key(tuple);
        if (IndexOrder::ascending_position(key) > last) break;
        keys[count] = key;
        rows[count++] = RowRef(tuple->t_tid, number);
    }
    offset += next - first;
    page.count = count;
}

// Appends to the entries that the page has.
void BtreeReader::copy_any_entries(Page leaf, OffsetNumber offset, Position last,
                                   LeafPage& page) const {
    std::uint32_t count = page.count;
    if (offset > PageGetMaxOffsetNumber(leaf) || order_.position_of(tuple_at(leaf, offset)) > last)
        return;
    const OffsetNumber end = search_page(
        leaf, offset, [&](IndexTuple tuple) { return order_.position_of(tuple) <= last; });
    for (; offset < end; ++offset) {
        const ItemIdData* item = PageGetItemId(leaf, offset);
        IndexTuple tuple = tuple_at(leaf, offset);
        if (ItemIdIsDead(item) && skips_dead_) continue;
        // Server rule: no leaf lists more than MaxTIDsPerBTreePage rows, posting lists included.
        if (BTreeTupleIsPosting(tuple) && page.capacity < MaxTIDsPerBTreePage)
            reserve(page, MaxTIDsPerBTreePage);
        const Key key = order_.key_of(tuple);
        for (const ItemPointerData& tid : rows_of(tuple)) {
            if (options_.keeps_tuples) page.tuple_offsets[count] = ItemIdGetOffset(item);
            page.key_storage[count] = key;
            page.rows[count++] = RowRef(tid, leaf_number_);
        }
    }
    page.count = count;
}

// All the entries with one key stay together. The stretch never ends among dead ones, or a search
// would come back to the same leaf for every few of them.
void BtreeReader::cut_short(Page leaf, const PageRequest& request, Stretch& stretch) const {
    const BTPageOpaqueData* opaque = BTPageGetOpaque(leaf);
    const int lowest = P_FIRSTDATAKEY(opaque);
    const int highest = PageGetMaxOffsetNumber(leaf);
    const auto enough = static_cast<int>(request.enough);
    if (highest - lowest < enough) return;
    stretch.is_cut_short = true;
    const int middle = first_entry_from(leaf, order_.position_of(request.probe));
    const auto end_towards = [&](int step) {
        int end = middle + step * enough;
        while (skips_dead_ && lowest < end && end < highest &&
               ItemIdIsDead(PageGetItemId(leaf, end))) {
            end += step;
        }
        return end;
    };
    if (const int first = end_towards(-1); first > lowest)
        stretch.first = std::max(stretch.first, order_.position_of(tuple_at(leaf, first)));
    if (const int last = end_towards(1); last < highest)
        stretch.last = std::min(stretch.last, order_.position_of(tuple_at(leaf, last)));
}

OffsetNumber BtreeReader::first_entry_from(Page leaf, Position position) const {
    return search_page(leaf, P_FIRSTDATAKEY(BTPageGetOpaque(leaf)),
                       [&](IndexTuple tuple) { return order_.position_of(tuple) < position; });
}

// Also lets go of the leaf.
void BtreeReader::copy_leaf(Buffer buffer, const Stretch& stretch, LeafPage& page) {
    const auto [first, last, is_cut_short] = stretch;
    Page leaf = BufferGetPage(buffer);
    const BTPageOpaqueData* opaque = BTPageGetOpaque(leaf);
    // Server rule: an insert conflicts with a lock on its leaf, and a split copies that lock.
    PredicateLockPage(index_, BufferGetBlockNumber(buffer), snapshot_);

    OffsetNumber offset = first_entry_from(leaf, first);
    if (page.capacity < MaxIndexTuplesPerPage) {
        // A search may hold hundreds of pages that were cut short.
        const std::uint32_t needed =
            is_cut_short ? first_entry_from(leaf, last + 1) - offset + 1 : MaxIndexTuplesPerPage;
        if (needed > page.capacity) reserve(page, pg_nextpower2_32(needed));
    }
    if (options_.keeps_tuples) std::memcpy(page.image, leaf, BLCKSZ);
    leaf_number_ = dead_.number_leaf(BufferGetBlockNumber(buffer));
    page.count = 0;
    copy_plain_entries(leaf, offset, last, page);
    copy_any_entries(leaf, offset, last, page);
    const std::uint32_t count = page.count;

    const bool goes_on = !P_RIGHTMOST(opaque) && last_on(leaf) == last &&
                         order_.splits_a_key(tuple_at(leaf, P_HIKEY));
    page.unfinished = goes_on ? std::optional(order_.key_at(last)) : std::nullopt;
    page.right_sibling = opaque->btpo_next;
    page.keys = page.key_storage;
    page.covered = {order_.key_at(first), order_.key_at(last)};

    // Server rule: VACUUM cannot finish with a pinned leaf, so it cannot yet have marked
    // all-visible the heap page of a dead row that is listed here; see btvacuumpage(). Once the
    // pin is gone, a listed position may be used again, but only by a row that an MVCC snapshot
    // does not see.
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
    bool is_visible = false;
    for (RowRef& row : Span<RowRef>{page.rows, page.count}) {
        if (row.block() != block) {
            block = row.block();
            is_visible = VM_ALL_VISIBLE(options_.visibility_heap, block, &visibility_map_);
        }
        if (is_visible) row.mark_all_visible();
    }
}

}  // namespace sfc::pg
