// Rows in order of distance.
#pragma once

#include <vector>

#include "pg/exec/nearest_merge.h"
#include "pg/exec/region_cursor.h"
#include "pg/exec/row_source.h"
#include "pg/storage/row_batch.h"

namespace sfc::pg {

// For a distance that the key settles.
class NearestRows final : public RowSource {
  public:
    explicit NearestRows(RowPipeline pipeline) : pipeline_(pipeline), cursor_(pipeline.index) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    RowPipeline pipeline_;
    NearestCursor cursor_;
};

// For a distance that the key only bounds. A row whose range overlaps the next one's gets its
// true distance from the ORDER BY expression, and waits until no other can be nearer.
// This also merges the rows of several groups.
//
// A filter may reject far more rows than the planner thought. Once fetching those one by one has
// cost about as much as a pass over the table, it *sweeps*: it tests all the rows in the order of
// the heap, and sorts the few that pass.
class ReorderedRows final : public RowSource {
  public:
    struct DistanceExpression {
        ExprState* state;
        bool is_handed_on;  // the node's projection takes its value from the scan
    };

    ReorderedRows(RowPipeline pipeline, DistanceExpression distance, IndexQualState& ordering,
                  bool may_sweep)
        : pipeline_(pipeline),
          entries_(pipeline.index),
          distance_(distance),
          ordering_(ordering),
          may_sweep_(may_sweep),
          cursor_(pipeline.index, alone_),
          batch_(RowBatch::most_rows()) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;
    void finish() override { entries_.finish(); }

  private:
    struct Waiting {
        Distance distance;                   // only a lower bound, if there is no value
        std::optional<NullableDatum> value;  // of the ORDER BY expression
        RowRef row;

        bool operator<(const Waiting& other) const { return !(distance <= other.distance); }
    };

    bool is_next(Distance distance) const;
    void hand_on(NullableDatum distance) const;
    void wait(const Waiting& row);
    bool measure(RowRef row);
    bool place(const Candidate& candidate);
    bool passes(RowRef row);
    bool may_any_pass(Span<RowRef> rows);
    void sweep_into(CandidateSort& sort);

    RowPipeline pipeline_;
    NearestMerge entries_;
    DistanceExpression distance_;
    IndexQualState& ordering_;
    std::vector<Waiting> waiting_;  // a heap, nearest first

    bool may_sweep_;
    const Condition* condition_ = nullptr;
    std::size_t patience_ = 0;    // how many more rows may be rejected; zero if it will not sweep
    std::vector<RowRef> passed_;  // while it may
    ParallelShare alone_;
    RegionCursor cursor_;
    RowBatch batch_;
};

}  // namespace sfc::pg
