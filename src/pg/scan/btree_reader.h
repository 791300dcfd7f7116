// Reads leaf pages of a B-tree for the searches.
//
// The access method's own interface makes a function call for every comparison and every tuple,
// and cannot tell where a page begins and ends, so this walks the pages itself. It follows the
// protocol of nbtree/README for a reader with an MVCC snapshot.
#pragma once

#include "pg/scan/absent_keys.h"
#include "pg/scan/counters.h"
#include "pg/scan/index_order.h"
#include "pg/scan/leaf_page.h"

namespace sfc::pg {

class BtreeReader {
  public:
    struct Options {
        bool keeps_tuples;
        Relation visibility_heap;  // if set, rows are marked from its visibility map
    };

    BtreeReader(Relation index, Snapshot snapshot, Span<ColumnComparison> leading, Options options,
                Counters& counters);

    // Call it whenever the values of the leading columns have changed.
    void forget_pages();

    void read(const PageRequest& request, LeafPage& page);

    // The lowest key that is not below `key`, or else one past kAllKeys.
    Key first_key_from(Key key);

    // The first page of rows whose key is null.
    void read_nulls(LeafPage& page) { read({kNullKey, {kNullKey, kNullKey}}, page); }

    // The next page of rows with the unfinished key of `previous`, which may be `page` itself.
    void read_rest(const LeafPage& previous, LeafPage& page);

    void release_pins();

  private:
    // A page, and the positions that it held when last seen: above `after`, up to `last`.
    //
    // Server rule: a split can only lower `last`, and a deletion only `after`. A deleted page is
    // not recycled while an older snapshot exists, so its number stays usable for the whole scan;
    // see BTPageIsRecyclable(). On a standby, such a snapshot conflicts with recovery instead.
    struct Finger {
        BlockNumber block = InvalidBlockNumber;
        Position after = IndexOrder::kBefore;
        Position last = IndexOrder::kBefore;

        bool holds(Position position) const { return after < position && position <= last; }
    };

    Key span() const { return std::min(leaf_.last - leaf_.after, kAllKeys.last); }
    Buffer lock_starting_page(Position wanted, Position& after);
    Buffer lock_leaf(Position wanted);
    Buffer lock_page(Buffer previous, BlockNumber block);
    Buffer lock_root();
    Position last_on(Page page) const;
    void copy_leaf(Buffer buffer, Position first, Position last, LeafPage& page);
    std::uint32_t copy_plain_entries(Page leaf, OffsetNumber offset, Position last,
                                     LeafPage& page) const;
    std::uint32_t copy_any_entries(Page leaf, OffsetNumber offset, Position last, LeafPage& page,
                                   std::uint32_t count) const;
    void reserve(LeafPage& page, std::uint32_t capacity) const;
    void mark_all_visible(LeafPage& page);

    Relation index_;
    Snapshot snapshot_;
    IndexOrder order_;
    Options options_;
    Counters& counters_;
    MemoryContext context_;
    bool skips_dead_entries_;

    // Nearby queries, and the next range of one query, seldom need to start from the root.
    Finger leaf_;
    Finger parent_;
    BlockNumber leaf_sibling_ = InvalidBlockNumber;  // if it starts with the next position
    AbsentKeys absent_;
    LeafPage scratch_;  // for first_key_from()
    Buffer visibility_map_ = InvalidBuffer;
};

}  // namespace sfc::pg
