#include "pg/exec/key_index.h"

extern "C" {
#include "pgstat.h"
}

namespace sfc::pg {

KeyIndex::KeyIndex(Relation heap, Relation index, Snapshot snapshot, const Options& options,
                   ColumnValues& columns, Counters& counters)
    : index_(index),
      key_column_(options.key_column),
      columns_(columns),
      later_columns_{columns.comparisons().items + key_column_,
                     columns.comparisons().size - key_column_},
      counters_(counters),
      sections_(options.layout),
      dead_entries_(heap, index, counters),
      pages_(index, snapshot, {columns.comparisons().items, static_cast<std::size_t>(key_column_)},
             {options.keeps_tuples, options.marks_all_visible ? heap : nullptr}, dead_entries_,
             counters) {}

void KeyIndex::restart() {
    pgstat_count_index_scan(index_);
    dead_entries_.finish();
    group_.reset();
}

void KeyIndex::finish() {
    pages_.release_pins();
    dead_entries_.finish();
}

void KeyIndex::select_group(std::size_t group) {
    if (key_column_ == 0 || group == group_) return;
    group_ = group;
    columns_.select_group(group);
    pages_.forget_pages();
    sections_.forget();
}

std::uint32_t KeyIndex::sift(LeafPage& page) const {
    std::uint32_t kept = 0;
    for (std::uint32_t i = 0; i < page.count; ++i) {
        if (!passes_column_tests(page, i)) continue;
        page.key_storage[kept] = page.keys[i];
        page.rows[kept] = page.rows[i];
        page.tuple_offsets[kept++] = page.tuple_offsets[i];
    }
    return std::exchange(page.count, kept) - kept;
}

bool KeyIndex::passes_column_tests(const LeafPage& page, std::uint32_t i) const {
    for (ColumnComparison& test : later_columns_) {
        bool is_null = false;
        const Datum value =
            index_getattr(page.tuple(i), test.column + 1, RelationGetDescr(index_), &is_null);
        if (is_null ||
            !DatumGetBool(FunctionCall2Coll(&test.function, test.collation, value, test.value))) {
            return false;
        }
    }
    return true;
}

}  // namespace sfc::pg
