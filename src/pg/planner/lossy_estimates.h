// Estimates for clauses whose functions are not ours, such as PostGIS's, from the key's statistics.
#pragma once

#include <optional>

#include "pg/clauses/index_key.h"

namespace sfc::pg {

// For the clauses of one table that one key answers lossily. Each is estimated once.
class LossyEstimates {
  public:
    // `key` must outlive this.
    LossyEstimates(PlannerInfo* root, RelOptInfo* rel, const IndexKey& key);

    // Makes the planner use them: for the table's rows, its paths so far, and its joins.
    void publish() const;

    // The same for the rows of a parameterized path.
    void correct_rows(ParamPathInfo* parameters) const;

    // The share of the index that a search for all of `clauses`, exact or lossy, must read. None if
    // it could skip no key.
    std::optional<Selectivity> share_of(List* clauses) const;

  private:
    struct Entry;

    const Entry* find(const RestrictInfo* clause) const;
    const Entry* estimate(RestrictInfo* clause) const;
    void publish_restrictions() const;
    void publish_join(const Entry& entry) const;

    PlannerInfo* root_;
    RelOptInfo* rel_;
    const IndexKey* key_;
    List* entries_ = NIL;
};

// PostGIS unpacks its whole histogram for each estimate, which is most of the time to plan a small
// query. True if the planner is now sizing this table, and LossyEstimates will replace every figure
// that it could get from the statistics of that column.
bool are_statistics_superseded(PlannerInfo* root, const RangeTblEntry* table, AttrNumber column);

}  // namespace sfc::pg
