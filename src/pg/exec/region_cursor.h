// Drives a range search over the index, a leaf page at a time.
#pragma once

#include "core/search/range_search.h"
#include "pg/exec/key_index.h"
#include "pg/exec/parallel_share.h"

namespace sfc::pg {

class RegionCursor {
  public:
    using Runs = Span<const RangeSearch::Run>;

    RegionCursor(KeyIndex& index, ParallelShare& share) : index_(index), share_(share) {}

    // Without a condition, every entry is wanted. Null keys come last.
    void start(const Condition* condition);

    // No more entries are wanted up to `key`, or else, for kNullKey, at all.
    void skip_past(Key key);

    // Later pages may be cut short after about so many keys.
    void take_at_most(std::uint32_t keys) { enough_ = keys; }

    // The matches on the next page that has any, which is then page(); empty at the end.
    Runs next();

    const LeafPage& page() const { return page_; }

  private:
    void start_group();
    bool read_next_page();
    void end_at_unfinished_key();
    void prefetch_leaves(Key last_key);
    bool read_nulls();
    Runs rest_of_key();

    KeyIndex& index_;
    ParallelShare& share_;
    const Condition* condition_ = nullptr;
    std::size_t group_ = 0;
    KeyLayout layout_{};  // of that group
    bool wants_all_ = false;
    std::uint32_t enough_ = kWholePage;
    bool wants_nulls_ = false;  // and has not read them yet
    RangeSearch search_;
    LeafPage page_;
    RangeSearch::Run whole_page_{};
};

// The same matches, one run or one entry at a time.
class RunCursor {
  public:
    RunCursor(KeyIndex& index, ParallelShare& share) : pages_(index, share) {}

    void start(const Condition* condition) {
        pages_.start(condition);
        later_runs_ = {};
        run_ = {};
    }

    // Goes on to the next run if this one is used up. False at the end.
    bool has_entry() {
        while (run_.begin == run_.end) {
            if (later_runs_.size == 0) later_runs_ = pages_.next();
            if (later_runs_.size == 0) return false;
            run_ = *later_runs_.items++;
            --later_runs_.size;
        }
        return true;
    }

    // What is left of the current run.
    const RangeSearch::Run& run() const { return run_; }
    bool needs_recheck() const { return run_.verdict == Verdict::kMaybe; }
    std::uint32_t take() { return run_.begin++; }
    void take_up_to(std::uint32_t end) { run_.begin = end; }

    // The end of those entries of the run whose keys are at most `last`. Null keys come on pages of
    // their own, and count as higher than all others.
    std::uint32_t end_at(Key last) const {
        const Key* keys = page().keys;
        if (keys[run_.begin] == kNullKey && last != kNullKey) return run_.begin;
        return first_at_least(keys, run_.begin, run_.end, last + 1);
    }

    Key last_key_taken() const { return page().keys[run_.begin - 1]; }

    const LeafPage& page() const { return pages_.page(); }
    bool is_page_done() const { return run_.begin == run_.end && later_runs_.size == 0; }
    RegionCursor& pages() { return pages_; }

  private:
    RegionCursor pages_;
    RegionCursor::Runs later_runs_{};
    RangeSearch::Run run_{};
};

}  // namespace sfc::pg
