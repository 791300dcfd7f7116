// Drives a range search over the index, a leaf page at a time.
#pragma once

#include "core/range_search.h"
#include "pg/scan/table_access.h"

extern "C" {
#include "port/atomics.h"
}

namespace sfc::pg {

class RegionCursor {
  public:
    using Runs = Span<const RangeSearch::Run>;

    // In a parallel scan, `*unclaimed` points to the lowest key that no process has taken yet.
    RegionCursor(TableAccess& table, KeyLevel level, pg_atomic_uint64* const* unclaimed)
        : table_(table), level_(level), unclaimed_(unclaimed) {}

    void start(const Condition& condition);

    // The matches on the next page that has any, which is then page(); empty at the end.
    Runs next();

    const LeafPage& page() const { return page_; }

  private:
    bool read_next_page();
    Runs rest_of_key();

    TableAccess& table_;
    KeyLevel level_;
    pg_atomic_uint64* const* unclaimed_;
    const Condition* condition_ = nullptr;
    RangeSearch search_;
    LeafPage page_;
    RangeSearch::Run whole_page_{};
};

}  // namespace sfc::pg
