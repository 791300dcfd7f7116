// One row for each bucket.
#pragma once

#include "pg/exec/buckets.h"
#include "pg/exec/region_cursor.h"
#include "pg/exec/row_source.h"

namespace sfc::pg {

// Once a row has passed, the rest of its bucket is not read.
class FirstRows final : public RowSource {
  public:
    FirstRows(RowPipeline pipeline, ParallelShare& share, Buckets& buckets)
        : pipeline_(pipeline), runs_(pipeline.index, share), buckets_(buckets) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    void choose_page_size();

    RowPipeline pipeline_;
    RunCursor runs_;
    Buckets& buckets_;
    std::optional<Key> last_;  // of the last bucket that has its row
    std::uint32_t page_size_ = 0;
    int rows_from_page_ = 0;
};

}  // namespace sfc::pg
