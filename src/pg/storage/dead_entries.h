// Marks the index entries of rows that no transaction can see any more, so that later searches skip
// them and inserts can take their room. This is the only place that writes to the index.
#pragma once

#include "pg/server/border.h"
#include "pg/storage/counters.h"
#include "pg/storage/leaf_page.h"

extern "C" {
#include "storage/buf.h"
#include "utils/relcache.h"
}

namespace sfc::pg {

// Rows are fetched long after their leaf was let go, so all that is collected here is a hint. What
// decides is a second look at the heap, while the leaf is locked.
class DeadEntries {
  public:
    DeadEntries(Relation heap, Relation index, Counters& counters);

    Relation index() const { return index_; }

    // Whether entries that are marked may be skipped, and others be marked.
    bool is_enabled() const { return is_enabled_; }

    // The number that the rows of this leaf are to carry.
    std::uint32_t number_leaf(BlockNumber block);

    // The row was found to be dead to everyone.
    void add(RowRef row);

    // No page may be locked during these two. The second also reuses the numbers of the leaves.
    void mark_if_many() {
        if (rows_.size >= kManyRows) mark();
    }
    void finish() {
        if (rows_.size > 0) mark();
        leaf_count_ = 0;
    }

  private:
    static constexpr std::size_t kManyRows = 4096;

    void mark();
    void mark_on_leaf(BlockNumber block, Span<RowRef> rows) const;
    bool is_dead(ItemPointerData tid, Buffer& heap_page) const;

    Relation heap_;
    Relation index_;
    Counters& counters_;
    MemoryContext context_;
    bool is_enabled_;
    Span<BlockNumber> leaves_{};  // by number
    std::size_t leaf_count_ = 0;
    Span<RowRef> rows_{};
    std::size_t row_capacity_ = 0;
};

}  // namespace sfc::pg
