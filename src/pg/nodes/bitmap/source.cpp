#include "pg/nodes/bitmap/source.h"

#include <algorithm>

#include "pg/nodes/scan/path.h"
#include "pg/planner/bands.h"
#include "pg/planner/outer_rels.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "optimizer/tlist.h"
}

namespace sfc::pg {
namespace {

using Kind = BitmapSource::Kind;

// What cost_bitmap_and_node() charges for each bitmap after the first, in operator calls.
constexpr double kCombiningCost = 100;

// No more searches than this are intersected, which keeps the choice among them linear.
constexpr int kMostIntersected = 4;

// A copy of the table that has only `clauses`, which may also be an arm of an OR or join clauses.
// The server takes the clauses of a plan from its path's table.
RelOptInfo* with_only(const RelOptInfo* rel, List* clauses) {
    RelOptInfo* copy = palloc_copy(*rel);
    copy->baserestrictinfo = clauses;
    copy->joininfo = copy->pathlist = copy->partial_pathlist = copy->ppilist = NIL;
    copy->has_eclass_joins = copy->consider_parallel = false;
    return copy;
}

// Server rule: a plan's outer columns become parameters only if its path has a ParamPathInfo, and
// the clauses of that are added to the plan's; see create_scan_plan().
ParamPathInfo* without_clauses(const ParamPathInfo* parameters) {
    if (parameters == nullptr) return nullptr;
    ParamPathInfo* copy = palloc_copy(*parameters);
    copy->ppi_clauses = NIL;
    return copy;
}

const BitmapSource* search_of(const BitmapContext& context, const KeyedIndex& keyed,
                              List* clauses) {
    const Goal goal = {Output::kCandidates};
    const std::optional<IndexMatch> match = match_index(context.root, keyed, clauses, goal);
    const std::optional<ScanCost> cost =
        match ? ScanCost::estimate(context.root, *match, context.parameters) : std::nullopt;
    if (!cost) return nullptr;
    Path* path = make_scan_path(keyed.index, without_clauses(context.parameters), goal, 0, *cost);
    path->parent = with_only(context.rel, clauses);
    const Selectivity share = std::min(path->rows / std::max(context.rel->tuples, 1.0), 1.0);
    List* enforced = list_concat(list_concat_copy(match->leading, match->spatial), match->later);
    return palloc_copy(BitmapSource{Kind::kOurs, cost->run_cost(), share, path, &keyed.key,
                                    enforced, keyed.index->indexoid});
}

// `index` may be a copy, for a table with other clauses.
bool is_searched_by_us(PlannerInfo* root, IndexOptInfo* index) {
    const bool is_own = index->rel == root->simple_rel_array[index->rel->relid];
    const KeyedIndex* keyed = is_own ? KeyedIndex::of(root, index) : nullptr;
    for (const RestrictInfo* clause :
         Each<RestrictInfo>(keyed != nullptr ? index->indrestrictinfo : NIL)) {
        if (keyed->key.match(clause) != nullptr) return true;
    }
    return false;
}

// Null unless `path` reads indexes in a way that could as well fill a bitmap.
Path* bitmap_in(PlannerInfo* root, Path* path) {
    if (IsA(path, BitmapHeapPath)) path = castNode(BitmapHeapPath, path)->bitmapqual;
    if (IsA(path, BitmapAndPath) || IsA(path, BitmapOrPath)) return path;
    if (!IsA(path, IndexPath)) return nullptr;
    const IndexPath* scan = castNode(IndexPath, path);
    // A search of a partial index of keys finds some of the rows that all of it would give.
    const bool narrows = scan->indexclauses != NIL || (scan->indexinfo->indpred != NIL &&
                                                       !is_searched_by_us(root, scan->indexinfo));
    return narrows && scan->indexinfo->amhasgetbitmap && scan->indexorderbys == NIL ? path
                                                                                    : nullptr;
}

// The RestrictInfos that a bitmap of the server's searches by.
List* clauses_of(Path* bitmap) {
    check_stack_depth();
    List* parts = IsA(bitmap, BitmapAndPath)  ? castNode(BitmapAndPath, bitmap)->bitmapquals
                  : IsA(bitmap, BitmapOrPath) ? castNode(BitmapOrPath, bitmap)->bitmapquals
                                              : NIL;
    List* clauses = NIL;
    for (Path* part : Each<Path>(parts)) clauses = list_concat(clauses, clauses_of(part));
    if (!IsA(bitmap, IndexPath)) return clauses;
    for (const IndexClause* clause : Each<IndexClause>(castNode(IndexPath, bitmap)->indexclauses))
        clauses = lappend(clauses, clause->rinfo);
    return clauses;
}

const BitmapSource* servers_search(const BitmapContext& context, Path* bitmap) {
    BitmapHeapPath* scan = makeNode(BitmapHeapPath);
    scan->path.pathtype = T_BitmapHeapScan;
    scan->path.parent = with_only(context.rel, NIL);
    scan->path.pathtarget = create_empty_pathtarget();
    scan->path.parallel_safe = context.rel->consider_parallel;
    scan->bitmapqual = bitmap;
    BitmapSource source = {Kind::kServers, 0, 0, &scan->path, nullptr, clauses_of(bitmap)};
    if (IsA(bitmap, IndexPath)) source.index = castNode(IndexPath, bitmap)->indexinfo->indexoid;
    cost_bitmap_tree_node(bitmap, &source.cost, &source.share);
    // The descent costs the same however few entries follow.
    const double correction = correction_for_bands(context.root, context.rel, source.clauses);
    source.share = std::min(source.share * correction, 1.0);
    source.cost -=
        (1 - correction) * std::max(source.cost - bitmap->startup_cost - random_page_cost, 0.0);
    return palloc_copy(source);
}

// The server's paths for a table that has only `clauses`.
List* servers_paths(const BitmapContext& context, List* clauses) {
    RelOptInfo* rel = with_only(context.rel, clauses);
    rel->indexlist = NIL;
    for (const IndexOptInfo* index : Each<IndexOptInfo>(context.rel->indexlist)) {
        IndexOptInfo* copy = palloc_copy(*index);
        copy->rel = rel;
        copy->indrestrictinfo = clauses;
        copy->predOK = index->predOK || (index->indpred != NIL &&
                                         predicate_implied_by(index->indpred, clauses, false));
        rel->indexlist = lappend(rel->indexlist, copy);
    }
    create_index_paths(context.root, rel);
    return rel->pathlist;
}

// Whether `b` searches by any clause that `a` answers too, so that neither narrows the other as
// much as it seems to. GiST's clauses are such, for a key of the same column.
bool repeats(const BitmapSource& a, const BitmapSource& b) {
    for (const RestrictInfo* clause : Each<RestrictInfo>(b.clauses)) {
        if (list_member_ptr(a.clauses, clause)) return true;
        if (a.key != nullptr && a.key->match(clause) != nullptr) return true;
    }
    return false;
}

bool are_alike(const BitmapSource& a, const BitmapSource& b) {
    if (a.kind == Kind::kOr || b.kind == Kind::kOr) {
        const BitmapSource& other = a.kind == Kind::kOr ? b : a;
        return other.kind == Kind::kServers &&
               IsA(castNode(BitmapHeapPath, other.path)->bitmapqual, BitmapOrPath);
    }
    return (OidIsValid(a.index) && a.index == b.index) || (a.key != nullptr && a.key == b.key) ||
           repeats(a, b) || repeats(b, a);
}

// Parts are taken to be independent for AND, and disjoint for OR, as the server takes them.
const BitmapSource* combine(Kind kind, List* parts) {
    if (list_length(parts) == 1) return nth<BitmapSource>(parts, 0);
    BitmapSource whole = {kind, 0, kind == Kind::kAnd ? 1.0 : 0.0};
    whole.parts = parts;
    for (const BitmapSource* part : Each<BitmapSource>(parts)) {
        whole.cost += part->cost;
        whole.share = kind == Kind::kAnd ? whole.share * part->share
                                         : std::min(whole.share + part->share, 1.0);
    }
    if (kind == Kind::kAnd)
        whole.cost += (list_length(parts) - 1) * kCombiningCost * cpu_operator_cost;
    return palloc_copy(whole);
}

Cost total_cost(const BitmapContext& context, const BitmapSource& source) {
    Path path = {};
    context.set_costs(source, &path);
    return path.total_cost;
}

// Starts with the search that is best alone, and adds each other that pays for itself.
const BitmapSource* best_intersection(const BitmapContext& context, List* searches) {
    if (list_length(searches) < 2)
        return searches == NIL ? nullptr : nth<BitmapSource>(searches, 0);
    const BitmapSource* best = nullptr;
    Cost least = 0;
    for (const BitmapSource* search : Each<BitmapSource>(searches)) {
        const Cost cost = total_cost(context, *search);
        if (best != nullptr && cost >= least) continue;
        best = search;
        least = cost;
    }
    List* chosen = make_list(best);
    for (const BitmapSource* search : Each<BitmapSource>(searches)) {
        if (list_length(chosen) == kMostIntersected) break;
        bool is_new = true;
        for (const BitmapSource* other : Each<BitmapSource>(chosen))
            is_new = is_new && other != search && !are_alike(*other, *search);
        if (!is_new) continue;
        // The cheapest come first: once the bitmap is empty, the rest are not run.
        List* more = search->cost < nth<BitmapSource>(chosen, 0)->cost
                         ? list_concat(make_list(search), chosen)
                         : append(list_copy(chosen), search);
        const BitmapSource* both = combine(Kind::kAnd, more);
        if (const Cost cost = total_cost(context, *both); cost < least) {
            best = both;
            least = cost;
            chosen = more;
        }
    }
    return best;
}

// The searches of the server's among `paths` that need no table which the scan does not have. An
// AND is taken apart, since a search of ours may make any of its parts needless.
List* usable_searches(const BitmapContext& context, List* paths) {
    const Relids outer =
        context.parameters != nullptr ? context.parameters->ppi_req_outer : nullptr;
    List* searches = NIL;
    for (Path* path : Each<Path>(paths)) {
        Path* bitmap = bitmap_in(context.root, path);
        if (bitmap == nullptr || !bms_is_subset(PATH_REQ_OUTER(path), outer)) continue;
        List* parts = IsA(bitmap, BitmapAndPath) ? castNode(BitmapAndPath, bitmap)->bitmapquals
                                                 : make_list(bitmap);
        for (Path* part : Each<Path>(parts))
            searches = append(searches, servers_search(context, part));
    }
    return searches;
}

bool is_one_search(const BitmapContext& context, const RestrictInfo* clause) {
    for (IndexOptInfo* index : Each<IndexOptInfo>(context.rel->indexlist)) {
        const KeyedIndex* keyed = KeyedIndex::of(context.root, index);
        const bool is_usable = keyed != nullptr && (index->indpred == NIL || index->predOK);
        if (is_usable && keyed->key.match(clause) != nullptr) return true;
    }
    return false;
}

List* searches_for(const BitmapContext& context, List* clauses, List* around);

// Null unless every arm of the OR has a search.
//
// Server rule: each arm is a RestrictInfo, or an AND of them; see make_sub_restrictinfos().
const BitmapSource* union_for(const BitmapContext& context, const RestrictInfo* clause,
                              List* around) {
    List* parts = NIL;
    for (Node* arm : Each<Node>(castNode(BoolExpr, clause->orclause)->args)) {
        CHECK_FOR_INTERRUPTS();
        List* clauses = is_andclause(arm) ? castNode(BoolExpr, arm)->args : make_list(arm);
        List* searches = searches_for(context, clauses, around);
        if (searches == NIL || list_length(clauses) > 1)
            searches =
                list_concat(searches, usable_searches(context, servers_paths(context, clauses)));
        if (searches == NIL) return nullptr;
        parts = append(parts, best_intersection(context, searches));
    }
    return combine(Kind::kOr, parts);
}

// The searches for the AND of `clauses` that involve keys. `around` are further clauses that hold
// there, which may give an index's other columns, or imply its predicate.
List* searches_for(const BitmapContext& context, List* clauses, List* around) {
    check_stack_depth();
    List* spatial = NIL;
    List* plain = list_copy(around);
    for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        List*& kind = mentions_an_operation(as_node(clause->clause)) ? spatial : plain;
        if (!clause->pseudoconstant) kind = lappend(kind, clause);
    }
    List* searches = NIL;
    for (IndexOptInfo* index : Each<IndexOptInfo>(spatial != NIL ? context.rel->indexlist : NIL)) {
        const KeyedIndex* keyed = KeyedIndex::of(context.root, index);
        const BitmapSource* search =
            keyed != nullptr ? search_of(context, *keyed, list_concat_copy(spatial, plain))
                             : nullptr;
        if (search != nullptr) searches = append(searches, search);
    }
    for (RestrictInfo* clause : Each<RestrictInfo>(spatial)) {
        if (!restriction_is_or_clause(clause) || is_one_search(context, clause)) continue;
        if (const BitmapSource* any = union_for(context, clause, plain))
            searches = append(searches, any);
    }
    return searches;
}

bool has_search_of_ours(const BitmapSource& source) {
    check_stack_depth();
    for (const BitmapSource* part : Each<BitmapSource>(source.parts)) {
        if (has_search_of_ours(*part)) return true;
    }
    return source.kind == Kind::kOurs;
}

}  // namespace

// Every row meets every clause. But PostGIS declares costs far above what its functions take, so a
// spatial clause is charged as in a plain scan of ours, or that would always seem the cheaper.
BitmapContext::BitmapContext(PlannerInfo* root, RelOptInfo* rel, ParamPathInfo* parameters)
    : root(root),
      rel(rel),
      parameters(parameters),
      clauses(list_concat_copy(rel->baserestrictinfo,
                               parameters != nullptr ? parameters->ppi_clauses : NIL)) {
    for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        const bool is_spatial = mentions_an_operation(as_node(clause->clause));
        QualCost cost;
        cost_qual_eval_node(&cost, as_node(clause), root);
        tests.startup += cost.startup;
        tests.per_tuple += cost.per_tuple * (is_spatial ? kRecheckedShare : 1);
    }
}

void BitmapContext::set_costs(const BitmapSource& source, Path* path) const {
    RelOptInfo bare = *rel;
    bare.baserestrictcost = tests;
    if (parameters != nullptr)
        bare.rows = std::min(parameters->ppi_rows, clamp_row_est(source.share * rel->tuples));
    BitmapAndPath bitmap = {};
    NodeSetTag(&bitmap, T_BitmapAndPath);
    bitmap.path.total_cost = source.cost;
    bitmap.bitmapselectivity = source.share;
    path->pathtarget = rel->reltarget;
    cost_bitmap_heap_scan(path, root, &bare, nullptr, &bitmap.path, loop_count(root, parameters));
}

const BitmapSource* choose_source(const BitmapContext& context) {
    List* servers = usable_searches(context, context.rel->pathlist);
    int spatial_clauses = 0;
    bool has_or = false;
    for (RestrictInfo* clause : Each<RestrictInfo>(context.clauses)) {
        if (!mentions_an_operation(as_node(clause->clause))) continue;
        ++spatial_clauses;
        has_or = has_or || restriction_is_or_clause(clause);
    }
    if (servers == NIL && !has_or && spatial_clauses < 2) return nullptr;

    List* ours = searches_for(context, context.clauses, NIL);
    const BitmapSource* best =
        ours != NIL ? best_intersection(context, list_concat(ours, servers)) : nullptr;
    return best != nullptr && best->parts != NIL && has_search_of_ours(*best) ? best : nullptr;
}

}  // namespace sfc::pg
