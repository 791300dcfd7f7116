// The number of rows in each bucket, from the entries of an index.
#pragma once

#include "pg/exec/buckets.h"
#include "pg/exec/region_cursor.h"
#include "pg/exec/row_source.h"
#include "pg/storage/row_batch.h"

namespace sfc::pg {

// A row is read only if its key does not settle it, or if its page is not all-visible.
class RowCounts {
  public:
    struct Count {
        NullableDatum bucket;
        int64 rows;
    };

    RowCounts(RowPipeline pipeline, Buckets& buckets)
        : pipeline_(pipeline),
          runs_(pipeline.index, alone_),
          buckets_(buckets),
          unread_(RowBatch::most_rows()) {}

    // Without a condition, every row is counted.
    void start(const Condition* condition) {
        runs_.start(condition);
        unread_.clear();
    }

    // For the next bucket that has any row; none at the end.
    std::optional<Count> next();

  private:
    int64 count_up_to(std::uint32_t end);
    int64 count_unread();

    RowPipeline pipeline_;
    ParallelShare alone_;
    RunCursor runs_;
    Buckets& buckets_;
    RowBatch unread_;  // of the current bucket
};

}  // namespace sfc::pg
