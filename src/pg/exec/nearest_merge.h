// Merges the nearest searches of all groups of an index, within work_mem.
#pragma once

#include <deque>
#include <vector>

#include "pg/exec/candidate_sort.h"
#include "pg/exec/nearest_cursor.h"

namespace sfc::pg {

// A search takes some kilobytes, and "= ANY" may name any number of groups. So only the first few
// keep theirs. Of each later group, only the distance of its nearest entry is noted, and its search
// starts over if the merge gets that far. Should memory still run out, all entries that are left
// go through a sort.
class NearestMerge {
  public:
    explicit NearestMerge(KeyIndex& index) : index_(index) {}

    // Without a condition, every entry is wanted.
    void start(const Condition* condition, const Metric& metric);

    // No entry that is yet to be taken is nearer. None if there is no such entry.
    std::optional<Distance> least() const {
        return heads_.empty() ? std::nullopt : std::optional(heads_.front().entry.distance.least);
    }

    std::optional<Candidate> take();

    // Drops all that is left, and goes on with what add_all(CandidateSort&) adds instead.
    template <typename AddAll>
    void replace_rest(AddAll add_all) {
        sort_.end();
        sort_.begin();
        add_all(sort_);
        take_from_sort();
    }

    // When no more entries are wanted.
    void finish() { sort_.end(); }

  private:
    // The next entry of a group, or of the sort.
    struct Head {
        Candidate entry;
        NearestCursor* cursor;  // null if the group's search must start over, and for the sort
        std::size_t group;

        bool operator<(const Head& other) const {
            return !(entry.distance.least <= other.entry.distance.least);
        }
    };

    NearestCursor& start_search(std::size_t group);
    std::optional<Candidate> next_of(NearestCursor& cursor);
    void retire(NearestCursor& cursor);
    void advance(NearestCursor& cursor, std::size_t group);
    void push(const Head& head);
    std::size_t memory_used() const;
    void sort_the_rest(std::size_t first_unstarted);
    void take_from_sort();
    void sort_all_of(NearestCursor& cursor);

    KeyIndex& index_;
    const Condition* condition_ = nullptr;
    const Metric* metric_ = nullptr;
    std::deque<NearestCursor> cursors_;
    std::vector<NearestCursor*> idle_;
    std::size_t busy_bytes_ = 0;  // of the other cursors
    std::vector<Head> heads_;     // a heap, nearest first
    CandidateSort sort_;
};

}  // namespace sfc::pg
