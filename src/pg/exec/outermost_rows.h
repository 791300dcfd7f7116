// A few rows that have the same box round them as all that pass.
//
// It keeps the box of the rows that it has given, and gives only those that make it grow. A range
// search for the keys that may stick out of that box is what makes the answer complete. Before it,
// a short search from each side *seeds* the box, so that only the leaves along the edge are left.
//
// Say that a million points fill a square. The seeds are four rows near its sides. The range search
// then reads the 200 leaves that touch a side, and fetches the dozen rows that lie farther out. On
// a grid it fetches all the rows on the sides, since their keys cannot tell which is the farthest.
#pragma once

#include "core/key/plane/outermost.h"
#include "pg/clauses/extent_call.h"
#include "pg/exec/nearest_cursor.h"
#include "pg/exec/region_rows.h"

namespace sfc::pg {

// The keys must be of the plane. A row may meet the filter, and be given, more than once.
class OutermostRows final : public RowSource {
  public:
    OutermostRows(RowPipeline pipeline, ExtentCallState& call);

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    enum class Phase : std::uint8_t {
        // Gives every row with the unbounded key. After a NaN the aggregate forgets the earlier
        // rows, so these come first, and the box leaves them out.
        kPlaceless,
        kSeeds,
        kBeyondBox,
        // Gives every other row. One was misfiled, so there are likely to be more, and keys no
        // longer show which rows cannot matter.
        kEveryRow,
    };

    const Condition& wanted_and(const Condition& part);
    void sweep(Phase phase, const Condition& part);
    bool find_seed(std::size_t group, Side side);
    bool take_row();

    RowPipeline pipeline_;
    ExtentCallState& call_;
    ParallelShare alone_;
    RegionRows rows_;
    NearestCursor seeds_;

    const Condition* wanted_ = nullptr;  // by the query; null if every row is
    Placeless placeless_;
    BeyondBox placed_;  // its box stays empty
    BeyondBox beyond_;
    Intersection searched_;

    Phase phase_ = Phase::kPlaceless;
    std::size_t seed_searches_ = 0;
    std::size_t stride_ = 1;  // from one group that is seeded to the next
};

}  // namespace sfc::pg
