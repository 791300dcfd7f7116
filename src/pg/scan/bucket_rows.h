// One row, or the number of rows, for each bucket.
#pragma once

#include "pg/scan/buckets.h"
#include "pg/scan/region_cursor.h"
#include "pg/scan/row_source.h"

namespace sfc::pg {

// Once a row has passed, the rest of its bucket is not read.
class FirstRows final : public RowSource {
  public:
    FirstRows(TableAccess& table, ParallelShare& share, Buckets& buckets)
        : table_(table), runs_(table, share), buckets_(buckets) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    void choose_page_size();

    TableAccess& table_;
    RunCursor runs_;
    Buckets& buckets_;
    std::optional<Key> last_;  // of the last bucket that has its row
    std::uint32_t page_size_ = 0;
    int rows_from_page_ = 0;
};

// A row is read only if its key does not settle it, or if its page is not all-visible.
class RowCounts final : public RowSource {
  public:
    struct Count {
        NullableDatum bucket;
        int64 rows;
    };

    RowCounts(TableAccess& table, ParallelShare& share, Buckets& buckets)
        : table_(table), runs_(table, share), buckets_(buckets) {}

    void start(const Condition* condition, const Metric& /*metric*/) override {
        runs_.start(condition);
    }

    // Puts nothing in the slot, but counts the next bucket that has any row.
    bool next() override;
    const Count& count() const { return count_; }

  private:
    int64 count_up_to(std::uint32_t end);

    TableAccess& table_;
    RunCursor runs_;
    Buckets& buckets_;
    Count count_{};
};

}  // namespace sfc::pg
