#include "pg/planner/overrides/rival_paths.h"

#include <algorithm>

#include "pg/planner/selectivity.h"

extern "C" {
#include "catalog/pg_am.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
}

namespace sfc::pg {
namespace {

// Server rule: add_path() takes costs within 1% of each other to be equal.
constexpr double kUndercut = 0.98;

// What it really takes GiST to find the nearest row, in operator calls.
constexpr double kRealGistNearestCost = 2000;

// Null unless the path reads one index, and then the table.
const IndexPath* index_scan_of(Path* path) {
    if (IsA(path, BitmapHeapPath)) path = castNode(BitmapHeapPath, path)->bitmapqual;
    return path->pathtype == T_IndexScan ? castNode(IndexPath, path) : nullptr;
}

// A partial index is the rival only of its twin.
bool is_gist_for_same_search(const IndexPath* scan, const KeyedIndex& keyed) {
    const IndexKey& key = keyed.key;
    const IndexOptInfo* index = scan->indexinfo;
    if (index->relam != GIST_AM_OID ||
        (index->indpred != NIL && !equal(index->indpred, keyed.index->indpred)) ||
        !equal(index_column_expression(index, 0), key.source())) {
        return false;
    }
    for (const IndexClause* clause : Each<IndexClause>(scan->indexclauses)) {
        if (key.match(clause->rinfo) == nullptr) return false;
    }
    return true;
}

bool is_far_tighter(const IndexPath* scan, const IndexKey& key, double keys) {
    constexpr double kFewKeys = 200;
    constexpr double kFarFewer = 20;
    constexpr double kMostlyShapes = 0.5;
    return key.format().function->version == KeyVersion::kFirst && keys > kFewKeys &&
           keys > kFarFewer * scan->indexselectivity * scan->indexinfo->tuples &&
           share_outside_main_section(key) > kMostlyShapes;
}

}  // namespace

void undercut_gist(Path* ours, const KeyedIndex& keyed, double keys) {
    const IndexKey& key = keyed.key;
    // A coarse cell may well be slower.
    if (!key.format().space().takes_any_value() || !enable_indexscan) return;
    for (Path* path : Each<Path>(ours->parent->pathlist)) {
        const IndexPath* scan = index_scan_of(path);
        if (scan == nullptr || path->param_info != ours->param_info ||
            compare_pathkeys(path->pathkeys, ours->pathkeys) != PATHKEYS_EQUAL ||
            !is_gist_for_same_search(scan, keyed) || is_far_tighter(scan, key, keys)) {
            continue;
        }
        ours->total_cost = std::min(ours->total_cost, kUndercut * path->total_cost);
        ours->startup_cost = std::min(ours->startup_cost, kUndercut * path->startup_cost);
    }
}

Cost undercut_nearest_by_gist(const RelOptInfo* rel, Cost own) {
    if (own > kRealGistNearestCost * cpu_operator_cost) return own;
    for (Path* path : Each<Path>(rel->pathlist)) {
        if (IsA(path, IndexPath) && castNode(IndexPath, path)->indexorderbys != NIL)
            own = std::min(own, path->startup_cost / 2);
    }
    return own;
}

void delay_sequential_scan(RelOptInfo* rel, double share) {
    for (Path* path : Each<Path>(rel->pathlist)) {
        if (path->pathtype == T_SeqScan)
            path->startup_cost = std::max(path->startup_cost, share * path->total_cost);
    }
}

}  // namespace sfc::pg
