#include "pg/planner/cost.h"

#include <algorithm>
#include <cmath>

#include "pg/planner/selectivity.h"
#include "pg/server/compat.h"

extern "C" {
#include "catalog/pg_statistic.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/spccache.h"
}

namespace sfc::pg {
namespace {

// What btcostestimate() charges for each page of a descent, in operator calls.
constexpr double kDescentPageCost = 50;

// The share of fetched rows that lie too near a border for their keys to settle a recheck.
constexpr double kRecheckedShare = 0.05;

// From this share of a table on, a region is left to a sequential scan, which reads ahead and
// does not push everything else out of the cache.
constexpr double kSequentialShare = 0.4;

// The share of the index that the spatial clauses keep.
std::optional<Selectivity> spatial_share(PlannerInfo* root, const IndexMatch& match) {
    RelOptInfo* rel = match.index->rel;
    if (match.plan.rechecks == NIL && list_length(match.filter) == list_length(match.other)) {
        // The planner has asked about each exact clause already, and kept the answers.
        return clauselist_selectivity(root, match.spatial, static_cast<int>(rel->relid), JOIN_INNER,
                                      nullptr);
    }
    return formula_selectivity(root, index_column_expression(match.index, match.plan.key_column),
                               {match.plan.shape, match.plan.arguments});
}

// How closely the table follows the order of the index, from 0 to 1.
double squared_correlation(PlannerInfo* root, const IndexOptInfo* index) {
    VariableStatData variable;
    examine_variable(root, index_column_expression(index, 0), 0, &variable);
    double correlation = 0;
    AttStatsSlot slot;
    if (HeapTupleIsValid(variable.statsTuple) &&
        get_attstatsslot(&slot, variable.statsTuple, STATISTIC_KIND_CORRELATION, InvalidOid,
                         ATTSTATSSLOT_NUMBERS)) {
        correlation = slot.numbers[0];
        free_attstatsslot(&slot);
    }
    ReleaseVariableStats(variable);
    return correlation * correlation;
}

// How often a parameterized scan runs: as for the server's own, once for each row of the smallest
// table that it depends on.
double loop_count(PlannerInfo* root, const ParamPathInfo* parameters) {
    double fewest = 0;
    for (int i = -1;
         parameters != nullptr && (i = bms_next_member(parameters->ppi_req_outer, i)) >= 0;) {
        const RelOptInfo* outer =
            i < root->simple_rel_array_size ? root->simple_rel_array[i] : nullptr;
        if (outer != nullptr && outer->rows > 0 && (fewest == 0 || outer->rows < fewest))
            fewest = outer->rows;
    }
    return std::max(fewest, 1.0);
}

// Where the share is only a guess, the index is the safe choice: it is never much slower than a
// sequential scan, and may be a million times faster.
bool has_known_region(PlannerInfo* root, const ScanPlan& plan) {
    return are_all_constants(
        castNode(List, estimate_expression_value(root, as_node(plan.arguments))));
}

QualCost expression_cost(PlannerInfo* root, List* expressions) {
    QualCost cost;
    cost_qual_eval(&cost, expressions, root);
    return cost;
}

}  // namespace

std::optional<ScanCost> ScanCost::estimate(PlannerInfo* root, const IndexMatch& match,
                                           const ParamPathInfo* parameters) {
    const IndexOptInfo* index = match.index;
    const ScanPlan& plan = match.plan;
    RelOptInfo* rel = index->rel;
    const bool sorts = plan.ordering != nullptr;
    const std::optional<Selectivity> spatial = spatial_share(root, match);
    if (!spatial && !sorts) return std::nullopt;

    const auto share_of = [&](List* clauses) {
        return clauselist_selectivity(root, clauses, static_cast<int>(rel->relid), JOIN_INNER,
                                      nullptr);
    };
    const double index_share = spatial.value_or(1) * share_of(match.leading);
    const double keys = clamp_row_est(index_share * index->tuples);
    const double fetched = clamp_row_est(keys * share_of(match.later));
    const double table_share =
        std::min(index_share * index->tuples / std::max(rel->tuples, 1.0), 1.0);

    ScanCost cost;
    cost.rel_ = rel;
    cost.rows_ = parameters != nullptr ? parameters->ppi_rows : rel->rows;

    // Repeated scans find some of their pages in the cache.
    const double loops = loop_count(root, parameters);
    const auto pages_read = [&](double visits, BlockNumber pages) {
        return index_pages_fetched(visits * loops, pages, index->pages, root) / loops;
    };
    double random_cost = 0;
    double sequential_cost = 0;
    get_tablespace_page_costs(index->reltablespace, &random_cost, nullptr);
    cost.index_pages_ = std::max(std::ceil(index_share * index->pages), 1.0);
    cost.io_ =
        random_cost * (loops > 1 ? pages_read(cost.index_pages_, index->pages) : cost.index_pages_);

    // As cost_index() does, interpolate between a scattered and a clustered table. A region scan
    // reads scattered pages in order, so it gets the discount of a bitmap scan.
    get_tablespace_page_costs(rel->reltablespace, &random_cost, &sequential_cost);
    const double table_pages = std::max<double>(rel->pages, 1);
    const double scattered = pages_read(fetched, rel->pages);
    const double discount = sorts ? 0 : std::sqrt(std::min(scattered / table_pages, 1.0));
    const double scattered_cost =
        scattered * (random_cost - discount * (random_cost - sequential_cost));
    const double adjacent = std::min(std::ceil(table_share * table_pages), fetched);
    const double clustered_cost = loops > 1 ? pages_read(adjacent, rel->pages) * random_cost
                                            : std::min(adjacent, 1.0) * random_cost +
                                                  std::max(adjacent - 1, 0.0) * sequential_cost;
    const double clustering = squared_correlation(root, index);
    const double unvisited = plan.is_index_only ? rel->allvisfrac : 0;
    cost.io_ += (1 - unvisited) * (scattered_cost + clustering * (clustered_cost - scattered_cost));
    cost.heap_pages_ = plan.is_index_only ? -1 : scattered + clustering * (adjacent - scattered);

    const QualCost arguments =
        expression_cost(root, list_concat_copy(plan.arguments, plan.ordering_arguments));
    const QualCost filter = expression_cost(root, match.filter);
    const QualCost recheck = expression_cost(root, plan.rechecks);
    const double descent =
        std::log2(std::max(index->tuples, 2.0)) + (index->tree_height + 1) * kDescentPageCost;
    cost.startup_ =
        descent * cpu_operator_cost + arguments.startup + arguments.per_tuple + filter.startup;
    cost.cpu_ = keys * (cpu_index_tuple_cost +
                        cpu_operator_cost * (list_length(match.later) + (sorts ? 2 : 0))) +
                fetched * (cpu_tuple_cost + filter.per_tuple + kRecheckedShare * recheck.per_tuple);

    // Not where a pass over the whole index would win instead; that is never better than this.
    const bool table_is_wide =
        plan.is_index_only && index->pages * random_cost + index->tuples * cpu_index_tuple_cost <
                                  table_pages * sequential_cost;
    if (!sorts && parameters == nullptr && enable_seqscan && !table_is_wide &&
        has_known_region(root, plan)) {
        const double floor = std::min(std::pow(table_share / kSequentialShare, 2), 1.25);
        cost.io_ = std::max(cost.io_, floor * table_pages * sequential_cost);
        cost.cpu_ = std::max(
            cost.cpu_, floor * rel->tuples * (cpu_tuple_cost + rel->baserestrictcost.per_tuple));
    }
    return cost;
}

int ScanCost::useful_workers() const {
    return compute_parallel_worker(rel_, heap_pages_, index_pages_,
                                   max_parallel_workers_per_gather);
}

void ScanCost::apply(Path* path) const {
    // As get_parallel_divisor() has it, the leader does less the more workers it serves.
    const int workers = path->parallel_workers;
    const double leader = parallel_leader_participation ? std::max(1 - 0.3 * workers, 0.0) : 0;
    const double processes = workers > 0 ? workers + leader : 1;
    path->rows = clamp_row_est(rows_ / processes);
    path->startup_cost = startup_ + path->pathtarget->cost.startup;
    path->total_cost =
        path->startup_cost + io_ + cpu_ / processes + path->rows * path->pathtarget->cost.per_tuple;
    if (!enable_indexscan) compat::disable(path);
}

}  // namespace sfc::pg
