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

    // For the first column: `value` means nothing, and each value in the index is tried in turn.
    bool takes_every_value = false;

    bool has_array() const { return OidIsValid(element_order); }
};

// A leading column may have an array of values. Each combination of the leading columns' values is
// a *group*: one stretch of the index, which is searched by itself.
class ColumnValues {
  public:
    ColumnValues() = default;

    // `column_tests` is a List of ColumnTest.
    ColumnValues(List* column_tests, PlanState* node);

    // For a first test that takes every value: finds those, unless it has before. They last as long
    // as the current memory context, and take a word each besides themselves.
    void list_every_value(Relation heap, Relation index, Snapshot snapshot);

    // The values last until `context` is reset.
    void evaluate(ExprContext* context);

    // Zero if no row can match.
    std::size_t group_count() const { return group_count_; }
    void select_group(std::size_t group);

    // One for each test, with the values of the selected group.
    Span<ColumnComparison> comparisons() const { return comparisons_; }

  private:
    Span<Datum> wanted_among(const DistinctValues& all);

    List* tests_ = NIL;
    Arguments expressions_;
    Span<ColumnComparison> comparisons_{};
    Span<Datum>* choices_ = nullptr;  // for each test, without nulls or repeats
    std::size_t group_count_ = 0;
    std::optional<DistinctValues> every_value_;
};

}  // namespace sfc::pg
