// An open B-tree of keys, as a search sees it: one group of entries at a time.
#pragma once

#include "pg/exec/column_values.h"
#include "pg/storage/btree_reader.h"
#include "pg/storage/section_survey.h"

namespace sfc::pg {

class KeyIndex {
  public:
    struct Options {
        int key_column;  // from 0
        KeyLayout layout;
        bool keeps_tuples;       // pages have whole index tuples, and not just their keys
        bool marks_all_visible;  // pages tell which rows the visibility map vouches for
    };

    // `columns` has the tests on the other columns of `index`, and must outlive this.
    KeyIndex(Relation heap, Relation index, Snapshot snapshot, const Options& options,
             ColumnValues& columns, Counters& counters);

    // Its parts refer to each other.
    KeyIndex(const KeyIndex&) = delete;
    KeyIndex& operator=(const KeyIndex&) = delete;

    // For each search, once the columns have their values.
    void restart();

    // When no more entries are wanted.
    void finish();

    // pages() reads within the group that was selected last.
    std::size_t group_count() const { return columns_.group_count(); }
    void select_group(std::size_t group);

    // Without the sections that the selected group is known to have no rows in. Valid until the
    // next call.
    const KeyLayout& find_layout() { return sections_.layout(pages_); }

    SectionSurvey& sections() { return sections_; }
    BtreeReader& pages() { return pages_; }
    DeadEntries& dead_entries() { return dead_entries_; }
    Counters& counters() { return counters_; }
    Relation relation() const { return index_; }
    int key_column() const { return key_column_; }

    // The tests on the columns after the key.
    bool has_column_tests() const { return later_columns_.size > 0; }
    bool passes_column_tests(const LeafPage& page, std::uint32_t i) const;

    // passes_column_tests(), for an entry that its key has not ruled out. It counts those that do.
    bool accept(const LeafPage& page, std::uint32_t i) {
        if (has_column_tests() && !passes_column_tests(page, i)) return false;
        ++counters_[kKeysAccepted];
        return true;
    }

    // Leaves only the entries that pass the column tests, and returns how many did not.
    std::uint32_t sift(LeafPage& page) const;

  private:
    Relation index_;
    int key_column_;
    ColumnValues& columns_;
    Span<ColumnComparison> later_columns_;
    Counters& counters_;
    std::optional<std::size_t> group_;
    SectionSurvey sections_;
    DeadEntries dead_entries_;
    BtreeReader pages_;
};

}  // namespace sfc::pg
