// The values that a scan compares the other columns of its index with.
#pragma once

#include "pg/clauses/arguments.h"
#include "pg/storage/distinct_values.h"
#include "pg/storage/index_order.h"

namespace sfc::pg {

// A comparison of another index column with a value. For a column before the key, `function` is
// the B-tree comparison and the test is equality; for the others it is the operator's function.
struct ColumnTest {
    int column;  // from 0
    Oid function;
    Oid collation;
    Expr* value;

    // If `value` is an array, any of whose elements will do: their B-tree comparison.
    Oid element_order = InvalidOid;

    // Before the key: `value` means nothing, and each value in the index is tried in turn.
    bool takes_every_value = false;

    // Before the key: that of the value, as the operator family knows it.
    Oid type = InvalidOid;

    bool has_array() const { return OidIsValid(element_order); }
};

// A leading column may have an array of values, or take all that there are. Each combination of the
// leading columns' values is a *group*: one stretch of the index, which is searched by itself.
class ColumnValues {
  public:
    ColumnValues() = default;

    // `column_tests` is a List of ColumnTest.
    ColumnValues(List* column_tests, PlanState* node);

    // Where the values are found that a test takes every one of.
    void set_index(Relation heap, Relation index, Snapshot snapshot);

    // The values last until `context` is reset.
    void evaluate(ExprContext* context);

    // Zero if no row can match.
    std::size_t group_count() const { return group_count_; }
    void select_group(std::size_t group);

    // One for each test, with the values of the selected group.
    Span<ColumnComparison> comparisons() const { return comparisons_; }

  private:
    void list_combinations();
    void list_from(std::size_t column, DistinctValues& distinct, NullableDatum* combination);
    bool is_wanted(const NullableDatum* combination);

    List* tests_ = NIL;
    Arguments expressions_;
    Span<ColumnComparison> comparisons_{};
    Span<Datum>* choices_ = nullptr;  // for each test, without nulls or repeats
    std::size_t group_count_ = 0;

    // The columns up to the last that takes every value are *listed*: only the combinations of
    // their values that the index holds make groups. Each is an array of NullableDatum.
    std::size_t listed_count_ = 0;
    bool is_list_fixed_ = true;  // all of them take every value
    Relation heap_ = nullptr;
    Relation index_ = nullptr;
    Snapshot snapshot_ = nullptr;
    MemoryContext list_context_ = nullptr;  // null until the first list
    List* combinations_ = NIL;
    List* wanted_ = NIL;  // those that pass the other tests of their columns
};

}  // namespace sfc::pg
