// The rows that meet a condition.
#pragma once

#include "pg/exec/region_cursor.h"
#include "pg/exec/row_source.h"
#include "pg/storage/row_batch.h"

namespace sfc::pg {

// Fills `batch` anew with about `target` of the cursor's next matches. False if there are none.
bool gather_rows(RegionCursor& cursor, KeyIndex& index, std::size_t target, RowBatch& batch);

// Gathers matches from the index, within work_mem. Unless it must keep the order of their keys, it
// visits each of their heap pages once.
class RegionRows final : public RowSource {
  public:
    // The first batch has about `first_batch` rows; later ones grow up to `largest_batch`.
    RegionRows(RowPipeline pipeline, ParallelShare& share, std::size_t first_batch,
               std::size_t largest_batch, bool keeps_order);

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

    // The next batch is as small as the first.
    void gather_less() { batch_target_ = first_batch_; }

  private:
    bool gather();

    RowPipeline pipeline_;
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
    IndexOnlyRegionRows(RowPipeline pipeline, ParallelShare& share)
        : pipeline_(pipeline), runs_(pipeline.index, share) {}

    void start(const Condition* condition, const Metric& /*metric*/) override {
        runs_.start(condition);
    }
    bool next() override;

  private:
    RowPipeline pipeline_;
    RunCursor runs_;
};

}  // namespace sfc::pg
