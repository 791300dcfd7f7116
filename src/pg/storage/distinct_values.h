// The values that a column of a B-tree has, found by one descent for each.
#pragma once

#include "pg/server/border.h"

extern "C" {
#include "access/genam.h"
#include "access/itup.h"
}

namespace sfc::pg {

// It goes through the server's own scan, which also takes the predicate locks that guard against a
// new value. Everything is in the current memory context.
class DistinctValues {
  public:
    DistinctValues(Relation heap, Relation index, Snapshot snapshot);

    // From now on, only the entries count in which the column has that value. `type` is the
    // value's, as the operator family knows it.
    void fix(int column, NullableDatum value, Oid type);

    // All columns before it must be fixed. Null comes last, and some values may be those of dead
    // rows only.
    Span<NullableDatum> of_column(int column);

    void finish();

  private:
    void compare(int column, int strategy, Oid type, Datum value);
    void test_for_null(int column, int flag);
    IndexTuple first_tuple(int column);

    Relation heap_;
    Relation index_;
    Snapshot snapshot_;
    ScanKeyData* keys_;     // for each column
    IndexScanDesc* scans_;  // by the first so many keys, once one is needed
};

}  // namespace sfc::pg
