// Rows in the order of a number that comes with each, through the server's own sort.
#pragma once

#include "pg/nodes/join/input.h"

extern "C" {
#include "utils/tuplesort.h"
}

namespace sfc::pg {

// It keeps to work_mem, and spills the rest to temporary files.
class RowSort {
  public:
    static RowSort* make(TupleDesc columns, EState* estate);
    RowSort(TupleTableSlot* input, TupleTableSlot* output) : input_(input), output_(output) {}

    // In this order: begin(), add() for each, sort(), next() for each, end(). No more than
    // `most_rows` will be taken, unless that is zero.
    void begin(int most_rows);
    void add(RowView row, int64 rank);
    void sort() { tuplesort_performsort(sort_); }

    // It holds a MinimalTuple, with the rank as one more column. Null at the end.
    TupleTableSlot* next();
    void end();

    // The same slot, for others to store such tuples in.
    TupleTableSlot* slot() const { return output_; }

  private:
    TupleTableSlot* input_;
    TupleTableSlot* output_;
    Tuplesortstate* sort_ = nullptr;
};

}  // namespace sfc::pg
