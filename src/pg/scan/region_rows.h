// The rows that meet a condition.
#pragma once

#include "pg/scan/region_cursor.h"
#include "pg/scan/row_batch.h"
#include "pg/scan/row_source.h"

namespace sfc::pg {

// Gathers matches from the index, within work_mem. Unless it must keep the order of their keys, it
// visits each of their heap pages once.
class RegionRows final : public RowSource {
  public:
    // The first batch has about `first_batch` rows; later ones grow up to `largest_batch`.
    RegionRows(TableAccess& table, ParallelShare& share, std::size_t first_batch,
               std::size_t largest_batch, bool keeps_order);

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    bool gather();

    TableAccess& table_;
    RegionCursor cursor_;
    RowBatch batch_;
    std::size_t first_batch_;
    bool keeps_order_;
    std::size_t batch_target_ = 0;
    Span<RowRef> visible_{};  // what is left of the current heap page
};

// Takes the rows in the order of their keys, from the index alone where the visibility map allows
// it.
class IndexOnlyRegionRows final : public RowSource {
  public:
    IndexOnlyRegionRows(TableAccess& table, ParallelShare& share)
        : table_(table), runs_(table, share) {}

    void start(const Condition* condition, const Metric& /*metric*/) override {
        runs_.start(condition);
    }
    bool next() override;

  private:
    TableAccess& table_;
    RunCursor runs_;
};

}  // namespace sfc::pg
