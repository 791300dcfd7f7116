// What a scan costs, in the planner's units.
#pragma once

#include <optional>

#include "pg/nodes/scan/match.h"

namespace sfc::pg {

// The share of fetched rows that lie too near a border, or each other, for their keys to settle
// a condition or their order.
inline constexpr double kRecheckedShare = 0.05;

class ScanCost {
  public:
    // `parameters` is null for a scan that is run once. None if the scan would only read every row.
    static std::optional<ScanCost> estimate(PlannerInfo* root, const IndexMatch& match,
                                            const ParamPathInfo* parameters);

    // How many entries meet the spatial clauses, in one run.
    double keys() const { return keys_; }

    // For how many rows of one run it is charged a spatial clause that the key does not settle.
    double tested_rows() const {
        return fetched_ * (match_->plan.rechecks != NIL ? kRecheckedShare : 1);
    }

    // How many leaves hold those, and under how many values of the leading columns.
    double leaves() const { return index_pages_; }
    double groups() const { return groups_; }

    // How many buckets hold any row that passes.
    double buckets() const { return buckets_; }

    // How many parallel workers the scan could keep busy.
    int useful_workers() const;

    // The share of the table that a sequential scan is likely to read before its first match.
    double share_before_first_match() const { return clustering_ * (1 - table_share_) / 2; }

    // For one run, without forming its rows.
    Cost run_cost() const { return startup_ + io_ + cpu_; }

    // Sets the rows and the costs, given the path's target and its number of workers.
    void apply(Path* path) const;

  private:
    ScanCost(PlannerInfo* root, const IndexMatch& match, const ParamPathInfo* parameters);

    // The steps of estimate(), in order.
    void count_rows(Selectivity spatial_share);
    void count_buckets();
    void add_index_reads();
    void add_heap_reads();
    void add_cpu();

    bool sorts() const { return match_->plan.ordering != nullptr; }
    Output output() const { return match_->plan.output; }
    Selectivity share_of(List* clauses) const;
    double pages_read(double visits, BlockNumber pages) const;

    PlannerInfo* root_;
    const IndexMatch* match_;
    RelOptInfo* rel_;
    double rows_;
    double loops_;
    double groups_ = 1;      // combinations of values of the leading columns
    double clustering_ = 0;  // from 0 to 1

    // For one run of the scan:
    double index_share_ = 0;
    double table_share_ = 0;
    double keys_ = 0;     // that meet the spatial clauses
    double fetched_ = 0;  // rows that also pass the tests on later columns
    double buckets_ = 1;
    double unvisited_ = 0;  // the share of rows whose heap pages need not be read
    double index_pages_ = 0;
    double heap_pages_ = 0;  // negative for an index-only scan
    Cost startup_ = 0;
    Cost io_ = 0;
    Cost cpu_ = 0;
};

}  // namespace sfc::pg
