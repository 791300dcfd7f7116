// Drives a range search over the index, a leaf page at a time.
#pragma once

#include "core/search/range_search.h"
#include "pg/scan/parallel_share.h"
#include "pg/scan/table_access.h"

namespace sfc::pg {

class RegionCursor {
  public:
    using Runs = Span<const RangeSearch::Run>;

    RegionCursor(TableAccess& table, ParallelShare& share) : table_(table), share_(share) {}

    void start(const Condition& condition);

    // The matches on the next page that has any, which is then page(); empty at the end.
    Runs next();

    const LeafPage& page() const { return page_; }

  private:
    void start_group();
    bool read_next_page();
    void prefetch_leaves(Key last_key);
    bool read_nulls();
    Runs rest_of_key();

    TableAccess& table_;
    ParallelShare& share_;
    const Condition* condition_ = nullptr;
    std::size_t group_ = 0;
    KeyLayout layout_{};        // of that group
    bool wants_nulls_ = false;  // and has not read them yet
    RangeSearch search_;
    LeafPage page_;
    RangeSearch::Run whole_page_{};
};

}  // namespace sfc::pg
