// Index entries in order of their least distance, through the server's own sort.
#pragma once

#include <optional>

#include "core/search/metric.h"
#include "pg/storage/leaf_page.h"

extern "C" {
#include "executor/tuptable.h"
#include "utils/tuplesort.h"
}

namespace sfc::pg {

// An entry of a nearest search, whose row has yet to be read.
struct Candidate {
    RowRef row;
    DistanceRange distance;
};

// It keeps to work_mem, and spills the rest to temporary files.
class CandidateSort {
  public:
    // Its memory comes from the current context.
    CandidateSort() : context_(CurrentMemoryContext) {}

    bool is_in_use() const { return sort_ != nullptr; }

    // In this order: begin(), add() for each, sort(), next() for each, end().
    void begin();
    void add(const Candidate& candidate);
    void sort() { tuplesort_performsort(sort_); }
    std::optional<Candidate> next();
    void end();

  private:
    MemoryContext context_;
    Tuplesortstate* sort_ = nullptr;
    TupleTableSlot* input_ = nullptr;
    TupleTableSlot* output_ = nullptr;
};

}  // namespace sfc::pg
