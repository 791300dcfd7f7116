// Rows in order of distance.
#pragma once

#include <vector>

#include "pg/scan/nearest_cursor.h"
#include "pg/scan/row_source.h"

namespace sfc::pg {

// For a distance that the key settles.
class NearestRows final : public RowSource {
  public:
    NearestRows(TableAccess& table, KeyLevel level) : table_(table), cursor_(table, level) {}

    void start(const Condition* condition, const std::optional<Origin>& origin) override;
    bool next() override;

  private:
    TableAccess& table_;
    NearestCursor cursor_;
};

// For a distance that the key only brackets. A row whose bracket overlaps the next one's gets its
// true distance from the ORDER BY expression, and waits until no other can be nearer.
class ReorderedRows final : public RowSource {
  public:
    ReorderedRows(TableAccess& table, KeyLevel level, ExprState* distance)
        : table_(table), cursor_(table, level), distance_(distance) {}

    void start(const Condition* condition, const std::optional<Origin>& origin) override;
    bool next() override;

  private:
    // A distance as an integer that sorts as ORDER BY does: numbers, infinity, NaN, null.
    using Rank = std::uint64_t;
    static constexpr Rank kNullRank = UINT64_MAX;
    static Rank rank_of(double distance);

    struct Candidate {
        RowRef row;
        Rank least;  // also of all later candidates
        Rank most;
    };

    struct Waiting {
        Rank distance;
        RowRef row;

        bool operator<(const Waiting& other) const { return distance > other.distance; }
    };

    void look_ahead();
    bool is_next(Rank distance) const;

    TableAccess& table_;
    NearestCursor cursor_;
    ExprState* distance_;
    std::optional<double> error_;  // none if every distance is null
    std::optional<Candidate> ahead_;
    std::vector<Waiting> waiting_;  // a heap, nearest first
};

}  // namespace sfc::pg
