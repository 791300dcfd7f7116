#include "pg/nodes/scan/cost.h"

#include <algorithm>
#include <cmath>

#include "pg/planner/outer_rels.h"
#include "pg/planner/selectivity.h"
#include "pg/planner/workers.h"
#include "pg/server/compat.h"
#include "pg/storage/row_batch.h"

extern "C" {
#include "catalog/pg_statistic.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/spccache.h"
#include "utils/syscache.h"
}

namespace sfc::pg {
namespace {

// What btcostestimate() charges for each page of a descent, in operator calls.
constexpr double kDescentPageCost = 50;

// What a row of a region costs, beside one that a sequential scan must take apart to test it.
constexpr double kBatchedRowShare = 0.6;

// To set a row's bit in a bitmap, in operator calls.
constexpr double kBitmapEntryCost = 1;

// To pin and lock a page that is in the cache, in operator calls.
constexpr double kPageVisitCost = 40;

struct PageCosts {
    explicit PageCosts(Oid tablespace) {
        get_tablespace_page_costs(tablespace, &random, &sequential);
    }

    double random = 0;
    double sequential = 0;
};

// How closely the table follows the order of the index, from 0 to 1.
double squared_correlation(PlannerInfo* root, const IndexOptInfo* index) {
    VariableStatData variable;
    examine_variable(root, index_column_expression(index, 0), 0, &variable);
    // Server rule: that passes over the statistics of a partial index, which btcostestimate() uses.
    if (!HeapTupleIsValid(variable.statsTuple) && index->indexkeys[0] == 0) {
        variable.statsTuple = SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(index->indexoid),
                                              Int16GetDatum(1), BoolGetDatum(false));
        variable.freefunc = ReleaseSysCache;
    }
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

}  // namespace

ScanCost::ScanCost(PlannerInfo* root, const IndexMatch& match, const ParamPathInfo* parameters)
    : root_(root),
      match_(&match),
      rel_(match.index->rel),
      rows_(parameters != nullptr ? parameters->ppi_rows : rel_->rows),
      loops_(loop_count(root, parameters)) {}

std::optional<ScanCost> ScanCost::estimate(PlannerInfo* root, const IndexMatch& match,
                                           const ParamPathInfo* parameters) {
    ScanCost cost(root, match, parameters);
    const std::optional<Selectivity> spatial = share_of_index(*match.key, match.spatial);
    if (!spatial && !cost.sorts() &&
        (cost.output() == Output::kRows || cost.output() == Output::kCandidates))
        return std::nullopt;
    cost.count_rows(spatial.value_or(1));
    cost.count_buckets();
    cost.add_index_reads();
    if (cost.output() != Output::kCandidates) cost.add_heap_reads();
    cost.add_cpu();
    return cost;
}

Selectivity ScanCost::share_of(List* clauses) const {
    return clauselist_selectivity(root_, clauses, static_cast<int>(rel_->relid), JOIN_INNER,
                                  nullptr);
}

void ScanCost::count_rows(Selectivity spatial_share) {
    List* skipped = NIL;
    for (const ColumnTest* test : Each<ColumnTest>(match_->plan.column_tests)) {
        if (test->has_array())
            groups_ *= compat::array_length_estimate(root_, as_node(test->value));
        if (test->takes_every_value)
            skipped = lappend(skipped, index_column_expression(match_->index, test->column));
    }
    const double tuples = match_->index->tuples;
    if (skipped != NIL) {
        const double each = clamp_row_est(tuples * share_of(match_->leading) / groups_);
        groups_ *= estimate_num_groups(root_, skipped, each, nullptr, nullptr);
    }
    index_share_ = spatial_share * share_of(match_->leading);
    table_share_ = std::min(index_share_ * tuples / std::max(rel_->tuples, 1.0), 1.0);
    keys_ = clamp_row_est(index_share_ * tuples);
    fetched_ = clamp_row_est(keys_ * share_of(match_->later));
}

// A scan that wants one row of each bucket reads only as far into it as it takes to find one.
void ScanCost::count_buckets() {
    const ScanPlan& plan = match_->plan;
    const bool is_by_bucket = output() == Output::kFirstOfBucket || output() == Output::kEntries;
    if (!is_by_bucket || plan.bucket.expression == nullptr) return;
    const double buckets =
        estimate_buckets(*match_->key, plan.bucket, plan.qual, match_->index->tuples, index_share_);
    buckets_ = clamp_row_est(std::min(buckets, rows_));
    if (output() == Output::kEntries) return;
    const double visited = buckets_ / std::exchange(rows_, buckets_);
    keys_ = clamp_row_est(keys_ * visited);
    fetched_ = clamp_row_est(fetched_ * visited);
}

// For each run of the scan. Repeated runs find some of their pages in the cache.
double ScanCost::pages_read(double visits, BlockNumber pages) const {
    return index_pages_fetched(visits * loops_, pages, match_->index->pages, root_) / loops_;
}

void ScanCost::add_index_reads() {
    const IndexOptInfo* index = match_->index;
    index_pages_ = std::max({std::min(std::ceil(index_share_ * index->pages), keys_ + 1),
                             std::min<double>(groups_, index->pages), 1.0});
    // A region breaks the curve only along its border; the leaves between are read in order.
    const double seeks =
        sorts() ? index_pages_ : std::min(2 * std::sqrt(groups_ * index_pages_), index_pages_);
    const PageCosts page(index->reltablespace);
    const double uncached = loops_ > 1 ? pages_read(index_pages_, index->pages) / index_pages_ : 1;
    io_ += uncached * (seeks * page.random + (index_pages_ - seeks) * page.sequential);
}

// As cost_index() does, interpolate between a scattered and a clustered table. A region scan reads
// scattered pages in order, so it gets the discount of a bitmap scan.
void ScanCost::add_heap_reads() {
    const PageCosts page(rel_->reltablespace);
    const double table_pages = std::max<double>(rel_->pages, 1);

    const double scattered = pages_read(fetched_, rel_->pages);
    const double discount = sorts() || output() != Output::kRows
                                ? 0
                                : std::sqrt(std::min(scattered / table_pages, 1.0));
    const double scattered_cost =
        scattered * (page.random - discount * (page.random - page.sequential));

    const double adjacent = std::min(std::ceil(table_share_ * table_pages), fetched_);
    const double clustered_cost = loops_ > 1 ? pages_read(adjacent, rel_->pages) * page.random
                                             : std::min(adjacent, 1.0) * page.random +
                                                   std::max(adjacent - 1, 0.0) * page.sequential;

    clustering_ = squared_correlation(root_, match_->index);
    const bool is_index_only = match_->plan.is_index_only;
    unvisited_ = is_index_only || output() == Output::kEntries ? rel_->allvisfrac : 0;
    io_ += (1 - unvisited_) * (scattered_cost + clustering_ * (clustered_cost - scattered_cost));
    heap_pages_ = is_index_only ? -1 : scattered + clustering_ * (adjacent - scattered);

    // Each batch of rows that fits work_mem makes a pass of its own over a scattered table. In the
    // order of the keys, each row is a visit.
    const double batches = fetched_ * RowBatch::kBytesPerRow / (work_mem * 1024.0);
    const double visits =
        output() != Output::kRows ? fetched_ : std::min(batches * table_pages, fetched_);
    const double revisits = std::max(visits - scattered, 0.0);
    cpu_ += (1 - unvisited_) * (1 - clustering_) * revisits * kPageVisitCost * cpu_operator_cost;
}

void ScanCost::add_cpu() {
    const auto cost_of = [this](List* expressions) {
        QualCost cost;
        cost_qual_eval(&cost, expressions, root_);
        return cost;
    };
    const IndexOptInfo* index = match_->index;
    const ScanPlan& plan = match_->plan;
    const QualCost arguments =
        cost_of(list_concat_copy(plan.qual != nullptr ? plan.qual->all_arguments() : NIL,
                                 sorts() ? plan.ordering->arguments : NIL));
    const QualCost filter = cost_of(match_->filter);
    const QualCost recheck =
        cost_of(plan.reorders() ? lappend(list_copy(plan.rechecks), plan.distance) : plan.rechecks);
    const double descent =
        std::log2(std::max(index->tuples, 2.0)) + (index->tree_height + 1) * kDescentPageCost;
    startup_ +=
        descent * cpu_operator_cost + arguments.startup + arguments.per_tuple + filter.startup;
    // Nearest-first reads a page of every group before its first row.
    (sorts() ? startup_ : cpu_) +=
        (groups_ - 1) *
        (descent * cpu_operator_cost + (sorts() ? PageCosts(index->reltablespace).random : 0));
    // Keys in a region are judged a run at a time, and rows are checked a heap page at a time.
    const double formed = output() == Output::kCandidates ? 0
                          : output() == Output::kEntries  ? 1 - unvisited_
                                                          : 1;
    const Cost per_key =
        sorts() ? cpu_index_tuple_cost + 2 * cpu_operator_cost : cpu_operator_cost / 4;
    const Cost per_row = sorts() ? cpu_tuple_cost : cpu_tuple_cost * kBatchedRowShare;
    cpu_ += keys_ * (per_key + cpu_operator_cost * list_length(match_->later)) +
            fetched_ * formed * (per_row + filter.per_tuple + kRecheckedShare * recheck.per_tuple);
    if (output() == Output::kCandidates) cpu_ += fetched_ * kBitmapEntryCost * cpu_operator_cost;
    // Shapes that the keys cannot put in order are all measured before the first row.
    if (sorts() && !plan.ordering->operation->bounds_shapes(plan.format)) {
        const double shapes = keys_ * share_outside_main_section(*match_->key);
        startup_ += shapes * (per_key + per_row + recheck.per_tuple) + io_ * shapes / keys_;
    }
}

int ScanCost::useful_workers() const {
    return compute_parallel_worker(rel_, heap_pages_, index_pages_,
                                   max_parallel_workers_per_gather);
}

void ScanCost::apply(Path* path) const {
    const double processes = processes_of(path);
    path->rows = clamp_row_est((output() == Output::kCandidates ? fetched_ : rows_) / processes);
    path->startup_cost = startup_ + path->pathtarget->cost.startup;
    path->total_cost =
        path->startup_cost + io_ + cpu_ / processes + path->rows * path->pathtarget->cost.per_tuple;
    if (!enable_indexscan) compat::disable(path);
}

}  // namespace sfc::pg
