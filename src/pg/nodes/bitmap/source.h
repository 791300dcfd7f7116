// The tree of index searches that fills a bitmap, as the planner weighs it.
#pragma once

#include "pg/nodes/scan/match.h"

namespace sfc::pg {

struct BitmapSource {
    enum class Kind : std::uint8_t {
        kOurs,     // a search of keys
        kServers,  // any bitmap that the server can make by itself
        kAnd,
        kOr,
    };

    Kind kind;
    Cost cost;          // to fill the bitmap
    Selectivity share;  // of the table's rows that are in it

    // For the first two kinds: a path whose plan, or whose plan's child, makes the search.
    Path* path = nullptr;
    const IndexKey* key = nullptr;  // of ours
    List* clauses = NIL;            // the RestrictInfos that it searches by
    Oid index = InvalidOid;         // if it reads just one

    List* parts = NIL;  // of BitmapSource
};

// The scan that a tree is chosen for.
struct BitmapContext {
    BitmapContext(PlannerInfo* root, RelOptInfo* rel, ParamPathInfo* parameters);

    PlannerInfo* root;
    RelOptInfo* rel;
    ParamPathInfo* parameters;  // null for a scan that is run once
    List* clauses;              // RestrictInfos: all that it must enforce
    QualCost tests = {0, 0};    // of those, on one row

    // What it costs to fill the bitmap of `source`, and to fetch and test its rows.
    void set_costs(const BitmapSource& source, Path* path) const;
};

// The best tree for the table's clauses. Null unless it has a search of ours and another search.
const BitmapSource* choose_source(const BitmapContext& context);

}  // namespace sfc::pg
