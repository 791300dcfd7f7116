#include "pg/planner/selectivity.h"

#include <algorithm>
#include <cmath>

#include "core/key/bucket.h"
#include "pg/clauses/index_qual_state.h"
#include "pg/server/compat.h"
#include "pg/values/statistics.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// The most that a search of planar keys is taken to read when nothing is known of them.
constexpr Selectivity kMostGuessedShare = 0.01;

// A column whose values take more bytes than this holds more than points.
constexpr int kWidestPoint = 64;

// Of a column whose values are wider than this on average, ANALYZE keeps only the small ones.
constexpr int kWidestSampled = 1024;

// An index with no more than this share of other keys is taken to hold points.
constexpr double kFewShapes = 0.01;

// A search by another spelling is not worth making if it keeps more than this share of the rows.
constexpr Selectivity kMostRespelledShare = 0.5;

// In degrees, or in the units of a plane, which are taken to be degrees if the radius is in metres.
// None for a derived shape, whose units may be others.
std::optional<double> likely_radius(const IndexQual& qual) {
    constexpr double kMetresPerDegree = kEarthRadius * kRadiansPerDegree;
    const std::optional<Radius> radius = qual.operation->likely_radius(qual.arguments);
    const Spelling spelling = qual.spelling != nullptr ? *qual.spelling : Spelling();
    if (!radius || !spelling.derivation.is_identity()) return std::nullopt;
    return radius->length / spelling.scale.factor() /
           (radius->unit == Radius::Unit::kMetres ? kMetresPerDegree : 1);
}

// A search must also look beyond the map, where there is seldom any row to count.
const IndexQual& within_the_map(const IndexQual& call) {
    if (call.spelling == nullptr) return call;
    Spelling* spelling = palloc_copy(*call.spelling);
    spelling->derivation.forget_wrapping();
    return *IndexQual::call(call.kind, call.id, call.arguments, spelling);
}

// The qual of the clause, fused with those of the clauses beside it: "x > 5" keeps half the table,
// but with its three neighbours it is a small window.
const IndexQual& with_neighbours(const IndexKey& key, const RestrictInfo* clause) {
    const IndexQual* whole = key.match(clause);
    if (!whole->is_fusable()) return *whole;
    for (List* clauses : {key.rel()->baserestrictinfo, key.rel()->joininfo}) {
        for (const RestrictInfo* other : Each<RestrictInfo>(clauses)) {
            const IndexQual* qual = bms_is_subset(other->clause_relids, clause->clause_relids)
                                        ? key.match(other)
                                        : nullptr;
            if (const IndexQual* both = qual != nullptr ? whole->fused_with(*qual) : nullptr)
                whole = both;
        }
    }
    return *whole;
}

Oid table_of(const PlannerInfo* root, Index number) {
    while (root->append_rel_array != nullptr && root->append_rel_array[number] != nullptr &&
           root->simple_rte_array[root->append_rel_array[number]->parent_relid]->rtekind ==
               RTE_RELATION) {
        number = root->append_rel_array[number]->parent_relid;
    }
    const RangeTblEntry* entry = root->simple_rte_array[number];
    return entry->rtekind == RTE_RELATION ? entry->relid : InvalidOid;
}

// Server rule: partitions come last in a range table, and there may be thousands.
bool is_partition(const PlannerInfo* root, int number) {
    return root->append_rel_array != nullptr && number < root->simple_rel_array_size &&
           root->append_rel_array[number] != nullptr &&
           OidIsValid(root->append_rel_array[number]->parent_reloid);
}

// Whether the clause's own functions estimate it. The server takes a third for "distance < r".
bool has_estimator(const IndexQual& qual) {
    check_stack_depth();
    for (const IndexQual* part : Each<IndexQual>(qual.parts)) {
        if (!has_estimator(*part)) return false;
    }
    return qual.kind != IndexQual::Kind::kRecheck && !qual.id.is_below && !qual.is_respelled;
}

bool is_cast(const FuncExpr* call) {
    return call->funcformat == COERCE_EXPLICIT_CAST || call->funcformat == COERCE_IMPLICIT_CAST;
}

class Estimator {
  public:
    // `rel` is the key's table, or null.
    Estimator(PlannerInfo* root, const RelOptInfo* rel, const KeyHistogram& histogram,
              const KeyFormat& format)
        : root_(root),
          rel_(rel),
          histogram_(histogram),
          format_(format),
          is_informed_(histogram.has_sample()) {}

    bool is_informed() const { return is_informed_; }

    // Parts are taken to be independent.
    std::optional<double> share(const IndexQual& qual) {
        check_stack_depth();
        CHECK_FOR_INTERRUPTS();
        if (qual.kind == IndexQual::Kind::kRecheck) return 1.0;
        if (qual.operation != nullptr) return operation_share(qual, share_of_a_few_rows());
        const bool is_and = qual.kind == IndexQual::Kind::kAnd;
        std::optional<double> whole;
        for (const IndexQual* part : Each<IndexQual>(qual.parts)) {
            const std::optional<double> own = share(*part);
            if (!own && !is_and) return std::nullopt;
            if (own && whole) whole = is_and ? *whole * *own : *whole + *own - *whole * *own;
            if (!whole) whole = own;
        }
        return whole;
    }

  private:
    // The planner rounds to whole rows, and hundreds of small partitions may each be estimated.
    double share_of_a_few_rows() const {
        if (rel_ == nullptr || rel_->tuples < 1) return 0;
        return std::clamp(rel_->tuples / 1000, 0.5, 3.0) / rel_->tuples;
    }

    std::optional<double> operation_share(const IndexQual& qual, double negligible) {
        const Condition* condition = bind_constants(within_the_map(qual), format_);
        if (condition == &unbounded()) return std::nullopt;
        if (condition != nullptr)
            return guarded([&] { return histogram_.share_matching(*condition, negligible); });

        if (qual.kind == IndexQual::Kind::kUnless) return std::nullopt;
        if (const std::optional<double> share = qual.operation->likely_share(qual.arguments)) {
            is_informed_ = false;
            return share;
        }

        const bool has_array = qual.kind == IndexQual::Kind::kAny;
        if (const std::optional<double> share = has_array ? std::nullopt : share_in_samples(qual))
            return share;

        const std::optional<double> radius = has_array ? std::nullopt : likely_radius(qual);
        is_informed_ = is_informed_ && radius;
        const std::optional<double> reach = !radius && is_about_a_point(qual) ? 0 : radius;
        const double each = guarded([&] {
            return histogram_.share_in_typical(
                [&](Key key) { return format_.space().level_of_circle(reach, key); });
        });
        const double count =
            has_array ? compat::array_length_estimate(root_, nth<Node>(qual.arguments, 0)) : 1;
        return std::min(each * count + share_of_outer_row(nth<Node>(qual.arguments, 0)), 1.0);
    }

    // In a join where either side has more than points, the mean for a few of the other's values.
    std::optional<double> share_in_samples(const IndexQual& qual) {
        Node* shape = nth<Node>(qual.arguments, 0);
        List* others = list_copy_tail(qual.arguments, 1);
        if (!IsA(shape, Var) || !qual.called_with(others)->is_constant) return std::nullopt;
        VariableStatData column;
        examine_variable(root_, shape, 0, &column);
        const int width =
            HeapTupleIsValid(column.statsTuple)
                ? reinterpret_cast<Form_pg_statistic>(GETSTRUCT(column.statsTuple))->stawidth
                : 0;
        const bool has_shapes =
            width > kWidestPoint || histogram_.share_outside_main_section() > kFewShapes;
        const bool is_sampled = has_shapes && width <= kWidestSampled && !is_behind_barrier(root_);
        List* samples = is_sampled ? sampled_values(column) : NIL;
        ReleaseVariableStats(column);
        if (samples == NIL) return std::nullopt;
        double sum = 0;
        for (Const* sample : Each<Const>(samples))
            sum += operation_share(*qual.called_with(lcons(sample, list_copy(others))),
                                   share_of_a_few_rows() / list_length(samples))
                       .value_or(0);
        return sum / list_length(samples);
    }

    // Whether the call has no distance, and its shape is a column of points, or a cast of one.
    bool is_about_a_point(const IndexQual& qual) const {
        const Operation& operation = *qual.operation;
        if (!operation.traits.is_on_source || operation.distance_at(list_length(qual.arguments)))
            return false;
        Node* shape = nth<Node>(qual.arguments, 0);
        while (IsA(shape, FuncExpr) && is_cast(castNode(FuncExpr, shape)))
            shape = nth<Node>(castNode(FuncExpr, shape)->args, 0);
        if (!IsA(shape, Var) || castNode(Var, shape)->vartype < FirstNormalObjectId) return false;
        const Oid table = table_of(root_, castNode(Var, shape)->varno);
        const int width =
            OidIsValid(table) ? get_attavgwidth(table, castNode(Var, shape)->varattno) : 0;
        return width > 0 && width <= kWidestPoint;
    }

    // In a join of a table with itself, each row finds itself.
    double share_of_outer_row(Node* center) {
        double share = 0;
        constexpr int kEverywhere =
            PVC_RECURSE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS | PVC_RECURSE_PLACEHOLDERS;
        for (const Var* column : Each<Var>(pull_var_clause(center, kEverywhere))) {
            const Oid table = root_->simple_rel_array[column->varno] != nullptr
                                  ? table_of(root_, column->varno)
                                  : InvalidOid;
            if (!OidIsValid(table) || column->varattno <= 0) continue;
            is_informed_ = is_informed_ && get_attavgwidth(table, column->varattno) <= kWidestPoint;
            if (rel_ != nullptr && IS_SIMPLE_REL(rel_) && table == table_of(root_, rel_->relid))
                share = 1 / std::max(root_->simple_rel_array[column->varno]->tuples,
                                     std::max(rel_->tuples, 1.0));
        }
        return share;
    }

    PlannerInfo* root_;
    const RelOptInfo* rel_;
    const KeyHistogram& histogram_;
    const KeyFormat& format_;
    bool is_informed_;
};

// Returns use(statistics, the key's table). What that allocates is freed: planning can be long.
template <typename Use>
auto with_statistics(PlannerInfo* root, Node* key, const KeyFormat& format, Use use) {
    VariableStatData variable;
    examine_variable(root, key, 0, &variable);
    variable.acl_ok = variable.acl_ok && !is_behind_barrier(root);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "sfcindex estimate", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    const auto result = use(key_statistics(variable, format.layout()), variable.rel);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    ReleaseVariableStats(variable);
    return result;
}

}  // namespace

Selectivity share_for_join(PlannerInfo* root, const SpecialJoinInfo* join, Selectivity of_pairs) {
    if (join == nullptr || (join->jointype != JOIN_SEMI && join->jointype != JOIN_ANTI))
        return of_pairs;
    int table = 0;
    const RelOptInfo* inner = bms_get_singleton_member(join->min_righthand, &table)
                                  ? find_base_rel(root, table)
                                  : find_join_rel(root, join->min_righthand);
    if (inner == nullptr) return of_pairs;
    // Some rows always lie apart, and a NOT EXISTS that is expected to keep none invites bad plans.
    constexpr double kMostMatched = 0.9;
    return kMostMatched * -std::expm1(-of_pairs * inner->rows);
}

bool is_behind_barrier(const PlannerInfo* root) {
    for (root = root->parent_root; root != nullptr; root = root->parent_root) {
        for (int i = 1; i <= list_length(root->parse->rtable) && !is_partition(root, i); ++i) {
            const auto* entry = nth<RangeTblEntry>(root->parse->rtable, i - 1);
            if (entry->rtekind == RTE_SUBQUERY && entry->security_barrier) return true;
        }
    }
    return false;
}

QualEstimate estimate_qual(PlannerInfo* root, Node* key, const IndexQual& qual,
                           const KeyFormat& format) {
    const IndexQual& likely =
        qual.is_constant ? qual : *qual.with_arguments([root](Node* argument) {
            return estimate_expression_value(root, argument);
        });
    return with_statistics(root, key, format,
                           [&](const KeyStatistics& statistics, const RelOptInfo* rel) {
                               Estimator estimator(root, rel, statistics.histogram, format);
                               std::optional<double> share = estimator.share(likely);
                               if (share) *share *= 1 - statistics.null_share;
                               return QualEstimate{share, estimator.is_informed()};
                           });
}

const QualEstimate& estimate_clause(const IndexKey& key, RestrictInfo* clause) {
    const IndexQual& qual = *key.match(clause);
    if (qual.estimate) return *qual.estimate;
    // The server knows how many values are null, and a histogram of keys does not.
    QualEstimate estimate = qual.has_null_test
                                ? QualEstimate{1.0, false}
                                : estimate_qual(key.root(), key.expression(),
                                                with_neighbours(key, clause), key.format());
    if (qual.is_respelled && estimate.share > kMostRespelledShare) estimate.share.reset();
    // The plane has no size, so a share of it cannot be guessed from an area. Without
    // statistics of the key, PostGIS's own are good for a constant.
    const bool is_known_to_others = qual.has_null_test || (qual.is_constant && has_estimator(qual));
    if (estimate.share && !estimate.is_informed &&
        (is_known_to_others || !key.format().space().is_on_globe())) {
        estimate.share = clause_selectivity(
            key.root(), as_node(clause), static_cast<int>(key.rel()->relid), JOIN_INNER, nullptr);
        if (!is_known_to_others) estimate.share = std::min(kMostGuessedShare, *estimate.share);
    }
    return qual.estimate.emplace(estimate);
}

std::optional<Selectivity> share_of_index(const IndexKey& key, List* clauses) {
    List* exact = NIL;
    std::optional<Selectivity> lossy;
    for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        if (!key.match(clause)->is_lossy) {
            exact = lappend(exact, clause);
        } else if (const std::optional<Selectivity> own = estimate_clause(key, clause).share) {
            lossy = std::min(lossy.value_or(1), *own);
        }
    }
    if (exact == NIL) return lossy;
    // The planner has asked about each exact clause already, and kept the answers.
    return lossy.value_or(1) * clauselist_selectivity(key.root(), exact,
                                                      static_cast<int>(key.rel()->relid),
                                                      JOIN_INNER, nullptr);
}

bool has_statistics(PlannerInfo* root, Node* key) {
    VariableStatData variable;
    examine_variable(root, key, 0, &variable);
    const bool found = HeapTupleIsValid(variable.statsTuple) && variable.acl_ok;
    ReleaseVariableStats(variable);
    return found && !is_behind_barrier(root);
}

Selectivity share_outside_main_section(const IndexKey& key) {
    return with_statistics(key.root(), key.expression(), key.format(),
                           [](const KeyStatistics& statistics, const RelOptInfo* /*rel*/) {
                               return statistics.histogram.share_outside_main_section();
                           });
}

double estimate_buckets(const IndexKey& key, const BucketCall& bucket, const IndexQual* qual,
                        double rows, Selectivity share) {
    PlannerInfo* root = key.root();
    const KeyFormat& format = key.format();
    constexpr double kGuessedRowsPerBucket = 100;
    Node* argument = bucket.argument != nullptr
                         ? estimate_expression_value(root, as_node(bucket.argument))
                         : nullptr;
    if (argument != nullptr && !IsA(argument, Const)) return share * rows / kGuessedRowsPerBucket;
    if (argument != nullptr && castNode(Const, argument)->constisnull) return 1;
    const Datum value = argument != nullptr ? castNode(Const, argument)->constvalue : 0;
    const auto level_at = [&](Key each) {
        if (argument == nullptr) return format.level.value_or(kLeafLevel);
        if (castNode(Const, argument)->consttype == INT4OID)
            return std::clamp(DatumGetInt32(value), 0, kLeafLevel);
        const double size = DatumGetFloat8(value);
        return size >= 0 && std::isfinite(size) ? Prefix(bucket_of(each, size)).level() : 0;
    };
    return with_statistics(
        root, key.expression(), format,
        [&](const KeyStatistics& statistics, const RelOptInfo* /*rel*/) {
            const Condition* known = qual == nullptr || !statistics.histogram.has_sample()
                                         ? nullptr
                                         : bind_constants(*qual, format);
            const Condition& condition =
                known != nullptr ? *known : ConstantCondition::of(Verdict::kYes);
            return guarded([&] {
                       return statistics.histogram.count_ancestors(condition, level_at, rows);
                   }) *
                   (known != nullptr ? 1 : share);
        });
}

Selectivity call_selectivity(PlannerInfo* root, Oid function, List* arguments, int table,
                             const SpecialJoinInfo* join) {
    // Between two cells, either may be the key. The larger table is the one to be searched.
    std::optional<int> best;
    double most_rows = 0;
    for (const int position : {0, 1}) {
        const Operation* operation = operations_of(function)[position];
        if (operation == nullptr || operation->traits.is_ordering) continue;
        VariableStatData variable;
        examine_variable(root, nth<Node>(arguments, position), table, &variable);
        const double rows = variable.rel != nullptr ? std::max(variable.rel->tuples, 0.0) : -1;
        ReleaseVariableStats(variable);
        if (!best || rows > most_rows) {
            best = position;
            most_rows = rows;
        }
    }
    if (!best) return DEFAULT_MATCHING_SEL;
    const IndexQual* qual = IndexQual::call(IndexQual::Kind::kCall, {function, *best},
                                            list_delete_nth_cell(list_copy(arguments), *best));
    return share_for_join(
        root, join, estimate_qual(root, nth<Node>(arguments, *best), *qual, {}).share.value_or(1));
}

SFC_FUNCTION(sfc_selectivity) {
    PG_RETURN_FLOAT8(call_selectivity(
        reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0)), get_opcode(PG_GETARG_OID(1)),
        reinterpret_cast<List*>(PG_GETARG_POINTER(2)), PG_GETARG_INT32(3), nullptr));
}

SFC_FUNCTION(sfc_join_selectivity) {
    PG_RETURN_FLOAT8(call_selectivity(reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0)),
                                      get_opcode(PG_GETARG_OID(1)),
                                      reinterpret_cast<List*>(PG_GETARG_POINTER(2)), 0,
                                      reinterpret_cast<SpecialJoinInfo*>(PG_GETARG_POINTER(4))));
}

}  // namespace sfc::pg
