// What a scan costs, in the planner's units.
#pragma once

#include <optional>

#include "pg/planner/index_match.h"

namespace sfc::pg {

class ScanCost {
  public:
    // `parameters` is null for a scan that is run once. None if the scan could skip no key.
    static std::optional<ScanCost> estimate(PlannerInfo* root, const IndexMatch& match,
                                            const ParamPathInfo* parameters);

    // How many parallel workers the scan could keep busy.
    int useful_workers() const;

    // Sets the rows and the costs, given the path's target and its number of workers.
    void apply(Path* path) const;

  private:
    RelOptInfo* rel_ = nullptr;
    double rows_ = 0;
    double index_pages_ = 0;
    double heap_pages_ = 0;  // negative for an index-only scan
    Cost startup_ = 0;
    Cost io_ = 0;
    Cost cpu_ = 0;
};

}  // namespace sfc::pg
