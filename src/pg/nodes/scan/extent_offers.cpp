#include "pg/nodes/scan/extent_offers.h"

#include <algorithm>
#include <cmath>

#include "pg/clauses/call.h"
#include "pg/nodes/scan/path.h"
#include "pg/server/compat.h"

extern "C" {
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "utils/spccache.h"
}

namespace sfc::pg {
namespace {

// For each group of the index: the leaves that its searches start on, and the rows that they fetch.
constexpr double kStartingLeaves = 6;
constexpr double kFetchedRows = 10;

// To judge the keys of a leaf, in operator calls.
constexpr double kLeafCost = 200;

// `whole` is the cost of fetching every row that the keys do not rule out.
void set_costs(PlannerInfo* root, const IndexMatch& match, const ScanCost& whole, Path* path) {
    const RelOptInfo* rel = path->parent;
    double page_cost = 0;
    get_tablespace_page_costs(match.index->reltablespace, &page_cost, nullptr);

    // If a group's rows fill a square, the leaves along its four sides are read.
    const double groups = whole.groups();
    const double leaves =
        std::min(4 * std::sqrt(groups * whole.leaves()), whole.leaves()) + groups * kStartingLeaves;
    path->rows = clamp_row_est(std::min(groups * kFetchedRows, rel->rows));

    // A filter may keep to a small area, and then all the rows outside it are fetched in vain. The
    // more that it rejects, the likelier that is, and the more such rows there are.
    const Selectivity rejected =
        1 - clauselist_selectivity(root, list_concat_copy(match.filter, match.later),
                                   static_cast<int>(rel->relid), JOIN_INNER, nullptr);

    path->total_cost = path->startup_cost = leaves * (page_cost + kLeafCost * cpu_operator_cost) +
                                            path->rows * (page_cost + cpu_tuple_cost) +
                                            rejected * rejected * whole.run_cost();
    if (!enable_indexscan) compat::disable(path);
}

}  // namespace

void add_extent_paths(PlannerInfo* root, RelOptInfo* rel) {
    const std::optional<ExtentCall> call = ExtentCall::wanted_of(root, rel);
    if (!call || !is_scannable(rel, root->simple_rte_array[rel->relid])) return;
    const Goal goal = {Output::kOutermost};
    for (IndexOptInfo* index : Each<IndexOptInfo>(rel->indexlist)) {
        // A key on the globe does not say on which side of the antimeridian a vertex was written.
        const KeyedIndex* keyed = KeyedIndex::of(root, index);
        if (keyed == nullptr || keyed->key.format().space().is_on_globe() ||
            !equal(keyed->key.source(), call->argument)) {
            continue;
        }
        const std::optional<IndexMatch> match =
            match_index(root, *keyed, rel->baserestrictinfo, goal);
        // The filter meets some rows twice, and most never.
        if (!match || !is_repeatable(as_node(match->filter))) continue;
        const std::optional<ScanCost> whole = ScanCost::estimate(root, *match, nullptr);
        if (!whole) continue;
        Path* path = make_scan_path(index, nullptr, goal, 0, *whole);
        set_costs(root, *match, *whole, path);
        add_path(rel, path);
    }
}

}  // namespace sfc::pg
