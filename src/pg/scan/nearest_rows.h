// Rows in order of distance.
#pragma once

#include <vector>

#include "pg/scan/nearest_cursor.h"
#include "pg/scan/row_source.h"

namespace sfc::pg {

// For a distance that the key settles.
class NearestRows final : public RowSource {
  public:
    NearestRows(TableAccess& table) : table_(table), cursor_(table) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    TableAccess& table_;
    NearestCursor cursor_;
};

// For a distance that the key only bounds. A row whose range overlaps the next one's gets its
// true distance from the ORDER BY expression, and waits until no other can be nearer.
class ReorderedRows final : public RowSource {
  public:
    ReorderedRows(TableAccess& table, ExprState* distance)
        : table_(table), cursor_(table), distance_(distance) {}

    void start(const Condition* condition, const Metric& metric) override;
    bool next() override;

  private:
    struct Candidate {
        RowRef row;
        DistanceRange distance;  // the least is also that of all later candidates
    };

    struct Waiting {
        Distance distance;
        RowRef row;

        bool operator<(const Waiting& other) const { return !(distance <= other.distance); }
    };

    void look_ahead();
    bool is_next(Distance distance) const;

    TableAccess& table_;
    NearestCursor cursor_;
    ExprState* distance_;
    const Metric* metric_ = nullptr;
    std::optional<Candidate> ahead_;
    std::vector<Waiting> waiting_;  // a heap, nearest first
};

}  // namespace sfc::pg
