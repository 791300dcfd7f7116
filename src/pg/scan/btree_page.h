// Looking into a locked page of a B-tree.
#pragma once

#include "pg/scan/index_order.h"

namespace sfc::pg {

inline IndexTuple tuple_at(Page page, OffsetNumber offset) {
    return reinterpret_cast<IndexTuple>(PageGetItem(page, PageGetItemId(page, offset)));
}

// The rows that a leaf tuple lists.
inline Span<ItemPointerData> rows_of(IndexTuple tuple) {
    if (!BTreeTupleIsPosting(tuple)) return {&tuple->t_tid, 1};
    return {BTreeTupleGetPosting(tuple), BTreeTupleGetNPosting(tuple)};
}

// The first offset from `low` on whose tuple does not satisfy `is_before`, or the end of the page.
template <typename IsBefore>
OffsetNumber search_page(Page page, OffsetNumber low, IsBefore is_before) {
    OffsetNumber high = OffsetNumberNext(PageGetMaxOffsetNumber(page));
    while (low < high) {
        const OffsetNumber middle = low + (high - low) / 2;
        // Most of the time goes in waiting for memory, so ask for both tuples that may come next.
        __builtin_prefetch(page + ItemIdGetOffset(PageGetItemId(page, (low + middle) / 2)));
        __builtin_prefetch(page + ItemIdGetOffset(PageGetItemId(page, (middle + high) / 2)));
        if (is_before(tuple_at(page, middle))) {
            low = middle + 1;
        } else {
            high = middle;
        }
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
