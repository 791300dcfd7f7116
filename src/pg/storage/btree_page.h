// Looking into a locked page of a B-tree.
#pragma once

#include <algorithm>

#include "pg/storage/index_order.h"

namespace sfc::pg {

inline IndexTuple tuple_at(Page page, OffsetNumber offset) {
    return reinterpret_cast<IndexTuple>(PageGetItem(page, PageGetItemId(page, offset)));
}

// The rows that a leaf tuple lists.
inline Span<ItemPointerData> rows_of(IndexTuple tuple) {
    if (!BTreeTupleIsPosting(tuple)) return {&tuple->t_tid, 1};
    return {BTreeTupleGetPosting(tuple), BTreeTupleGetNPosting(tuple)};
}

// Most of a search of a page is spent waiting for memory, so this asks at once for all that one
// reads before the tuples: the header, the line pointers, and the end with its high key. It needs
// no lock.
inline void prefetch_frame(const char* page) {
    constexpr int kCacheLine = 64;
    constexpr int kMostLinePointers = BLCKSZ / (sizeof(ItemIdData) + 2 * sizeof(Key));
    __builtin_prefetch(page + BLCKSZ - kCacheLine);
    for (std::size_t at = 0; at < kMostLinePointers * sizeof(ItemIdData); at += kCacheLine)
        __builtin_prefetch(page + at);
}

// The first offset from `low` on whose tuple does not satisfy `is_before`, or the end of the page.
// Each round asks for several tuples at once, and so waits for memory only once.
template <typename IsBefore>
OffsetNumber search_page(Page page, OffsetNumber low, IsBefore is_before) {
    constexpr int kTuplesPerRound = 20;
    for (int count = OffsetNumberNext(PageGetMaxOffsetNumber(page)) - low; count > 0;) {
        // Each sample is the last tuple of a stride.
        const int stride = count / (kTuplesPerRound + 1) + 1;
        const auto sample = [&](int i) { return tuple_at(page, low + (i + 1) * stride - 1); };
        const int samples = count / stride;
        for (int i = 0; i < samples; ++i) __builtin_prefetch(sample(i));
        int before = 0;
        for (int size = samples; size > 1; size -= size / 2)
            before += is_before(sample(before + size / 2 - 1)) ? size / 2 : 0;
        before += is_before(sample(before)) ? 1 : 0;
        low += before * stride;
        count = std::min(count - before * stride, stride - 1);
    }
    return low;
}

// A page, and the positions that it held when last seen: above `after`, up to `last`.
//
// Server rule: a split can only lower `last`, and a deletion only `after`. A deleted page is not
// recycled while an older snapshot exists, so its number stays usable for the whole scan; see
// BTPageIsRecyclable(). On a standby, such a snapshot conflicts with recovery instead.
struct Finger {
    BlockNumber block = InvalidBlockNumber;
    Position after = IndexOrder::kBefore;
    Position last = IndexOrder::kBefore;

    bool holds(Position position) const { return after < position && position <= last; }
};

// The child of the inner page `parent` that the pivot at `offset` leads to.
//
// Server rule: the first pivot of an inner page stands for minus infinity.
inline Finger child_at(Page page, const Finger& parent, OffsetNumber offset,
                       const IndexOrder& order) {
    IndexTuple pivot = tuple_at(page, offset);
    const bool is_first = offset == P_FIRSTDATAKEY(BTPageGetOpaque(page));
    const bool is_last = offset == PageGetMaxOffsetNumber(page);
    return {BTreeTupleGetDownLink(pivot),
            is_first ? parent.after : std::max(parent.after, order.last_before(pivot)),
            is_last ? parent.last : order.last_before(tuple_at(page, offset + 1))};
}

// That of the first child which can hold `wanted`.
inline OffsetNumber offset_of_child(Page page, Position wanted, const IndexOrder& order) {
    return search_page(page, P_FIRSTDATAKEY(BTPageGetOpaque(page)) + 1,
                       [&](IndexTuple pivot) { return order.last_before(pivot) < wanted; }) -
           1;
}

}  // namespace sfc::pg
