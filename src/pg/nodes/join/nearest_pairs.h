// The built rows in order of their distance from the probe of each rescan.
#pragma once

#include "core/join/nearest_boxes.h"
#include "pg/nodes/join/join_rows.h"
#include "pg/nodes/join/row_sort.h"

namespace sfc::pg {

// Boxes only bound a distance. Where they leave the order open, a row is measured by the ORDER BY
// expression, and waits until no other can be nearer.
//
// The planner offers this only for rows that should fit in memory. If they do not after all, each
// rescan reads and sorts them anew, as the server's own plan would.
class NearestPairs final : public JoinRows {
  public:
    explicit NearestPairs(const JoinParts& parts) : parts_(parts) {}

    bool next() override;
    bool restart(bool have_changed) override;
    void finish() override;

  private:
    struct Waiting {
        Distance distance;
        std::uint32_t place;

        bool operator<(const Waiting& other) const { return !(distance <= other.distance); }
    };

    void build();
    void start_probe();
    bool next_from_tree();
    bool is_next(Distance distance) const;
    bool place_if_passes(RowView row) const;
    Distance measure();
    void sort_all();
    bool next_from_sort();

    JoinParts parts_;
    bool is_built_ = false;
    bool fits_ = true;
    bool is_started_ = false;

    NearestBoxes search_;
    bool is_searching_ = false;
    std::vector<Waiting> waiting_;  // a heap, nearest first
    std::size_t next_null_ = 0;     // the rows from here on have null distances, and come last

    RowSort* sort_ = nullptr;  // once the rows have not fitted
};

}  // namespace sfc::pg
