// The rows that meet a condition, in no promised order.
#pragma once

#include "pg/scan/region_cursor.h"
#include "pg/scan/row_batch.h"
#include "pg/scan/row_source.h"

namespace sfc::pg {

// Gathers matches from the index, within work_mem, and visits each of their heap pages once.
class RegionRows final : public RowSource {
  public:
    // The first batch has about `first_batch` rows; later ones grow up to `largest_batch`.
    RegionRows(TableAccess& table, ParallelShare& share, std::size_t first_batch,
               std::size_t largest_batch);

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    bool gather();

    TableAccess& table_;
    RegionCursor cursor_;
    RowBatch batch_;
    std::size_t first_batch_;
    std::size_t batch_target_ = 0;
    Span<RowRef> visible_{};  // what is left of the current heap page
};

// Takes the rows from the index alone, where the visibility map allows it.
class IndexOnlyRegionRows final : public RowSource {
  public:
    IndexOnlyRegionRows(TableAccess& table, ParallelShare& share)
        : table_(table), cursor_(table, share) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    TableAccess& table_;
    RegionCursor cursor_;
    RegionCursor::Runs later_runs_{};
    RangeSearch::Run run_{};  // what is left of the current one
};

}  // namespace sfc::pg
