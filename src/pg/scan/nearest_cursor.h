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
        Arc lower_bound;  // on the distance of this key and of all later ones

        Key key() const { return page->keys[i]; }
    };

    NearestCursor(TableAccess& table, KeyLevel level) : table_(table), level_(level) {}

    // Without a condition, every entry is wanted. Without a target, any order will do.
    void start(const Condition* condition, const Target* target);

    // The next entry that passes the tests on the index; none at the end.
    std::optional<Entry> next();

  private:
    bool next_run();
    bool next_run_of_nulls();
    LeafPage& spare_page();

    TableAccess& table_;
    KeyLevel level_;
    NearestSearch search_;
    std::deque<LeafPage> pages_;
    std::vector<LeafPage*> spare_pages_;
    bool wants_nulls_ = false;
    LeafPage* nulls_ = nullptr;  // once the search is done
    Entry entry_{};              // the next of the current run
    std::uint32_t run_end_ = 0;
};

}  // namespace sfc::pg
