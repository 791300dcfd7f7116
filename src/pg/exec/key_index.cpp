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

// A test at a time, so that its call is set up once for the page.
std::uint32_t KeyIndex::sift(LeafPage& page) const {
    const std::uint32_t before = page.count;
    TupleDesc columns = RelationGetDescr(index_);
    LOCAL_FCINFO(call, 2);
    for (ColumnComparison& test : later_columns_) {
        InitFunctionCallInfoData(*call, &test.function, 2, test.collation, nullptr, nullptr);
        call->args[1] = {test.value, false};
        const int column = test.column + 1;
        std::uint32_t kept = 0;
        for (std::uint32_t i = 0, count = page.count; i < count; ++i) {
            call->args[0].value =
                index_getattr(page.tuple(i), column, columns, &call->args[0].isnull);
            if (call->args[0].isnull || !DatumGetBool(FunctionCallInvoke(call))) continue;
            page.key_storage[kept] = page.keys[i];
            page.rows[kept] = page.rows[i];
            page.tuple_offsets[kept++] = page.tuple_offsets[i];
        }
        page.count = kept;
    }
    return before - page.count;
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
