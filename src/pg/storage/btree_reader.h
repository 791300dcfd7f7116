// Reads leaf pages of a B-tree for the searches.
//
// The access method's own interface makes a function call for every comparison and every tuple,
// and cannot tell where a page begins and ends, so this walks the pages itself. It follows the
// protocol of nbtree/README for a reader with an MVCC snapshot.
#pragma once

#include "pg/storage/absent_keys.h"
#include "pg/storage/counters.h"
#include "pg/storage/dead_entries.h"
#include "pg/storage/leaf_directory.h"

namespace sfc::pg {

class BtreeReader {
  public:
    struct Options {
        bool keeps_tuples;
        Relation visibility_heap;  // if set, rows are marked from its visibility map
    };

    BtreeReader(Relation index, Snapshot snapshot, Span<ColumnComparison> leading, Options options,
                DeadEntries& dead, Counters& counters);

    // Call it whenever the values of the leading columns have changed.
    void forget_pages();

    void read(const PageRequest& request, LeafPage& page);

    // The lowest key that is not below `key`, or else one past kAllKeys. It may be a dead entry's:
    // to pass over those could take the whole index.
    Key first_key_from(Key key);

    // The first page of rows whose key is null.
    void read_nulls(LeafPage& page) { read({kNullKey, {kNullKey, kNullKey}}, page); }

    // The next page of rows with the unfinished key of `previous`, which may be `page` itself.
    void read_rest(const LeafPage& previous, LeafPage& page);

    struct Leaf {
        BlockNumber block;
        KeyRange keys;
    };

    // The leaves that follow the last one read, as far as `last_key` and effective_io_concurrency
    // go, unless they have been listed before. Valid until the next call.
    Span<Leaf> upcoming_leaves(Key last_key);
    void prefetch(const Leaf& leaf) {
        PrefetchBuffer(index_, MAIN_FORKNUM, leaf.block);
        ++counters_[kPagesReadAhead];
    }

    // Any call of first_key_from() overwrites it.
    LeafPage& scratch_page() { return scratch_; }

    void release_pins();

  private:
    // The entries of a leaf from one position to another.
    struct Stretch {
        Position first;
        Position last;
        bool is_cut_short = false;
    };

    Key span() const { return std::min(leaf_.last - leaf_.after, kAllKeys.last); }
    Buffer lock_starting_page(Position wanted, Position& after);
    Buffer lock_leaf(Position wanted);
    Buffer descend(Buffer buffer, Position wanted, std::uint32_t level, Finger& reached);
    Buffer lock_page(Buffer previous, BlockNumber block);
    Buffer lock_root();
    Position last_on(Page page) const;
    void cut_short(Page leaf, const PageRequest& request, Stretch& stretch) const;
    OffsetNumber first_entry_from(Page leaf, Position position) const;
    void copy_leaf(Buffer buffer, const Stretch& stretch, LeafPage& page);
    void copy_plain_entries(Page leaf, OffsetNumber& offset, Position last, LeafPage& page) const;
    void copy_any_entries(Page leaf, OffsetNumber offset, Position last, LeafPage& page) const;
    void reserve(LeafPage& page, std::uint32_t capacity) const;
    void mark_all_visible(LeafPage& page);

    Relation index_;
    Snapshot snapshot_;
    IndexOrder order_;
    Options options_;
    DeadEntries& dead_;
    Counters& counters_;
    MemoryContext context_;
    bool skips_dead_;
    std::uint32_t leaf_number_ = 0;  // of the leaf that is being copied

    // Nearby queries, and the next range of one query, seldom need to start from the root.
    Finger leaf_;
    Finger parent_;
    BlockNumber leaf_sibling_ = InvalidBlockNumber;  // if it starts with the next position
    LeafDirectory directory_;
    AbsentKeys absent_;
    LeafPage scratch_;
    Leaf* upcoming_ = nullptr;
    Finger listed_;  // what upcoming_leaves() has last looked over
    Buffer visibility_map_ = InvalidBuffer;
};

}  // namespace sfc::pg
