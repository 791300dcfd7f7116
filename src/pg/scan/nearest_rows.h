// Rows in order of distance.
#pragma once

#include <deque>
#include <vector>

#include "pg/scan/nearest_cursor.h"
#include "pg/scan/row_source.h"

namespace sfc::pg {

// For a distance that the key settles.
class NearestRows final : public RowSource {
  public:
    NearestRows(TableAccess& table) : table_(table), cursor_(table, 0) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    TableAccess& table_;
    NearestCursor cursor_;
};

// For a distance that the key only bounds. A row whose range overlaps the next one's gets its
// true distance from the ORDER BY expression, and waits until no other can be nearer.
// This also merges the rows of several groups.
class ReorderedRows final : public RowSource {
  public:
    struct DistanceExpression {
        ExprState* state;
        bool is_handed_on;  // the node's projection takes its value from the scan
    };

    ReorderedRows(TableAccess& table, DistanceExpression distance, const Ordering& ordering)
        : table_(table), distance_(distance), ordering_(ordering) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    struct Candidate {
        RowRef row;
        DistanceRange distance;  // the least is also that of all later candidates of its cursor
        NearestCursor* cursor;

        bool operator<(const Candidate& other) const {
            return !(distance.least <= other.distance.least);
        }
    };

    struct Waiting {
        Distance distance;
        NullableDatum value;
        RowRef row;

        bool operator<(const Waiting& other) const { return !(distance <= other.distance); }
    };

    void look_ahead(NearestCursor& cursor);
    bool is_next(Distance distance) const;

    TableAccess& table_;
    std::deque<NearestCursor> cursors_;  // one for each group
    DistanceExpression distance_;
    const Ordering& ordering_;
    SourceCheck source_check_;
    const Metric* metric_ = nullptr;
    // Both are heaps, nearest first.
    std::vector<Candidate> ahead_;  // the next of each cursor
    std::vector<Waiting> waiting_;
};

}  // namespace sfc::pg
