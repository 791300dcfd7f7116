// Drives a nearest search over one group of the index, an entry at a time. Null keys come last.
#pragma once

#include <deque>
#include <vector>

#include "core/search/nearest_search.h"
#include "pg/exec/key_index.h"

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

    explicit NearestCursor(KeyIndex& index) : index_(index) {}

    // Without a condition, every entry is wanted. Once it has held `most_leaves` at a time, it
    // reads no more, and makes do with their keys.
    void start(std::size_t group, const Condition* condition, const Metric& metric,
               std::size_t most_leaves = SIZE_MAX);

    // In bytes, roughly. It never shrinks: the next search reuses the memory.
    std::size_t memory_used() const { return kFixedBytes + search_.memory_used() + page_bytes_; }

    // The next entry that passes the tests on the index; none at the end.
    std::optional<Entry> next();

  private:
    static constexpr std::size_t kFixedBytes = 2048;

    // To put a key in order takes about as long as so many column tests.
    static constexpr int kTestsPerKey = 5;
    static constexpr int kKeysWorthSifting = 40;  // half a page, in those terms

    bool next_run();
    bool next_run_of_nulls();
    BtreeReader& reader();
    LeafPage& spare_page();

    KeyIndex& index_;
    std::size_t group_ = 0;
    NearestSearch search_;
    std::deque<LeafPage> pages_;
    std::vector<LeafPage*> spare_pages_;
    std::size_t page_bytes_ = 0;
    std::size_t most_leaves_ = SIZE_MAX;
    Verdict on_nulls_ = Verdict::kNo;
    LeafPage* nulls_ = nullptr;  // once the search is done
    Entry entry_{};              // the next of the current run
    std::uint32_t run_end_ = 0;

    // The keys that were put in order and then failed the column tests, and a share of those that
    // were sifted out instead. While there are many for each search, pages are sifted as they come.
    std::uint64_t wasted_ = 0;
    std::uint64_t searches_ = 0;
};

}  // namespace sfc::pg
