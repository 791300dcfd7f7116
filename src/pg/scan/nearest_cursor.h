// Drives a nearest search over the index, an entry at a time. Null keys come last.
#pragma once

#include <deque>
#include <vector>

#include "core/search/nearest_search.h"
#include "pg/scan/table_access.h"

namespace sfc::pg {

class NearestCursor {
  public:
    struct Entry {
        const LeafPage* page;  // valid until the next call of next()
        std::uint32_t i;
        bool needs_recheck;
        double bound;  // for this key and all later ones

        Key key() const { return page->keys[i]; }
    };

    NearestCursor(TableAccess& table) : table_(table) {}

    // Without a condition, every entry is wanted.
    void start(const Condition* condition, const Metric& metric);

    // The next entry that passes the tests on the index; none at the end.
    std::optional<Entry> next();

  private:
    bool next_run();
    bool next_run_of_nulls();
    LeafPage& spare_page();

    TableAccess& table_;
    NearestSearch search_;
    std::deque<LeafPage> pages_;
    std::vector<LeafPage*> spare_pages_;
    bool wants_nulls_ = false;
    LeafPage* nulls_ = nullptr;  // once the search is done
    Entry entry_{};              // the next of the current run
    std::uint32_t run_end_ = 0;
};

}  // namespace sfc::pg
