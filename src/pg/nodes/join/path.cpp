#include "pg/nodes/join/path.h"

#include "pg/clauses/call.h"
#include "pg/clauses/index_key.h"
#include "pg/nodes/join/cost.h"
#include "pg/nodes/join/custom_path.h"
#include "pg/planner/workers.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
}

namespace sfc::pg {
namespace {

// A test on boxes often stands beside the exact one, which we can settle too. It is searched by
// only if it keeps so many times fewer pairs.
constexpr double kFarNarrower = 10;

// The server takes a third of all pairs to pass a comparison. This is what PostGIS guesses of a
// spatial join that it knows nothing about.
constexpr Selectivity kGuessedShare = 0.001;

// One join of two relations, with a choice of which to build.
class JoinOffers {
  public:
    JoinOffers(PlannerInfo* root, RelOptInfo* join, JoinType type, List* clauses)
        : root_(root), join_(join) {
        for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
            List*& kind = IS_OUTER_JOIN(type) && RINFO_IS_PUSHED_DOWN(clause, join->relids)
                              ? afterwards_
                              : matching_;
            kind = lappend(kind, clause);
        }
    }

    void offer(JoinKind kind, RelOptInfo* probes, RelOptInfo* built) {
        Path* probe_path = probes->cheapest_total_path;
        Path* built_path = built->cheapest_total_path;
        if (probe_path == nullptr || probe_path->param_info != nullptr || built_path == nullptr ||
            built_path->param_info != nullptr || !choose_clause(probes, built) ||
            !can_be_joined(make_list(probe_path, built_path), join_->reltarget->exprs)) {
            return;
        }
        Path* path = make_path(kind, probe_path, built_path);
        if (is_beaten_by_an_index(kind, path, probes, built)) return;
        add_path(join_, path);
        if (probes->cheapest_startup_path != nullptr && probes->cheapest_startup_path != probe_path)
            add_path(join_, make_path(kind, probes->cheapest_startup_path, built_path));

        // Each process builds a tree of its own, so none knows which built rows the others matched.
        if (!join_->consider_parallel || probes->partial_pathlist == NIL ||
            keeps_lone_built_rows(kind) || wants_one_per_built_row(kind)) {
            return;
        }
        if (Path* whole = get_cheapest_parallel_safe_total_inner(built->pathlist))
            add_partial_path(join_,
                             make_path(kind, nth<Path>(probes->partial_pathlist, 0), whole, true));
    }

  private:
    // Of all pairs, whatever the kind of join.
    Selectivity share_of(RestrictInfo* clause, const RelOptInfo* probes,
                         const RelOptInfo* built) const {
        SpecialJoinInfo* plain = makeNode(SpecialJoinInfo);
        plain->min_lefthand = plain->syn_lefthand = probes->relids;
        plain->min_righthand = plain->syn_righthand = built->relids;
        plain->jointype = JOIN_INNER;
        return clause_selectivity(root_, as_node(clause), 0, JOIN_INNER, plain);
    }

    // Its arguments are computed before any other clause is tested, so none may be a policy for it.
    bool choose_clause(const RelOptInfo* probes, const RelOptInfo* built) {
        Index innermost_level = UINT_MAX;
        for (const RestrictInfo* clause : Each<RestrictInfo>(matching_))
            innermost_level = std::min(innermost_level, clause->security_level);
        List* innermost = NIL;
        for (RestrictInfo* clause : Each<RestrictInfo>(matching_)) {
            if (clause->security_level == innermost_level) innermost = lappend(innermost, clause);
        }
        clause_ = nullptr;
        double least_weight = 0;
        for (RestrictInfo* clause : Each<RestrictInfo>(innermost)) {
            const std::optional<JoinCondition> condition = JoinCondition::of_clause(
                root_, as_node(clause->clause), innermost, probes->relids, built->relids);
            if (!condition) continue;
            Selectivity share = share_of(clause, probes, built);
            if (condition->scale || condition->id.is_below) share = std::min(share, kGuessedShare);
            const double weight =
                share * (condition->id.find()->traits.reads_every_row ? 1 : kFarNarrower);
            if (clause_ != nullptr && weight >= least_weight) continue;
            clause_ = clause;
            condition_ = *condition;
            share_ = share;
            least_weight = weight;
        }
        if (clause_ == nullptr) return false;
        condition_.probe.compute_only_if(tests_of(probes, innermost));
        condition_.built.compute_only_if(tests_of(built, innermost));
        return true;
    }

    // The clauses that need no other rows than those of `side`, and can be tested twice. Only an
    // outer join has any.
    List* tests_of(const RelOptInfo* side, List* clauses) const {
        List* tests = NIL;
        for (RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
            if (bms_is_subset(clause->clause_relids, side->relids) &&
                is_repeatable(as_node(clause->clause))) {
                tests = lappend(tests, clause);
            }
        }
        return in_order_of_testing(root_, tests);
    }

    Path* make_path(JoinKind kind, Path* probes, Path* built, bool is_partial = false) const {
        List* filter =
            condition_.scale ? matching_ : list_delete_ptr(list_copy(matching_), clause_);
        const JoinPlan plan = {kind, condition_, clause_->clause,
                               in_order_of_testing(root_, filter)};
        List* qual = in_order_of_testing(root_, afterwards_);
        Path* path = make_join_path(join_, plan, make_list(probes, built), qual);
        path->parallel_workers = is_partial ? probes->parallel_workers : 0;
        path->rows = clamp_row_est(join_->rows / processes_of(path));
        set_join_costs(root_, plan, probes, built, share_, qual, path);
        return path;
    }

    // A nested loop can search only a side whose lone rows are not wanted.
    bool is_beaten_by_an_index(JoinKind kind, const Path* path, const RelOptInfo* probes,
                               const RelOptInfo* built) const {
        const bool may_search_built =
            !keeps_lone_built_rows(kind) && !wants_one_per_built_row(kind);
        const bool may_search_probes = !keeps_lone_probes(kind) && !wants_one_per_probe(kind);
        return enable_nestloop &&
               ((may_search_built && real_cost_by_index(root_, built, probes) < path->total_cost) ||
                (may_search_probes && real_cost_by_index(root_, probes, built) < path->total_cost));
    }

    PlannerInfo* root_;
    RelOptInfo* join_;
    List* matching_ = NIL;    // RestrictInfos that make a pair match
    List* afterwards_ = NIL;  // those that an outer join's rows must pass

    RestrictInfo* clause_ = nullptr;
    JoinCondition condition_{};
    Selectivity share_ = 0;
};

}  // namespace

// Server rule: the hook is called for both orders of an inner, a left and a right join, but before
// 18 not for both of a semi join; see populate_joinrel_with_paths().
void add_join_paths(PlannerInfo* root, RelOptInfo* join, RelOptInfo* outer, RelOptInfo* inner,
                    JoinType type, const JoinPathExtraData& extra) {
    bool is_spatial = false;
    for (const RestrictInfo* clause : Each<RestrictInfo>(extra.restrictlist))
        is_spatial = is_spatial || mentions_an_operation(as_node(clause->clause));
    if (!is_spatial || !bms_is_empty(join->lateral_relids)) return;

    JoinOffers offers(root, join, type, extra.restrictlist);
    if (type == JOIN_INNER) offers.offer(JoinKind::kInner, outer, inner);
    if (type == JOIN_LEFT) offers.offer(JoinKind::kLeft, outer, inner);
    if (type == JOIN_RIGHT) offers.offer(JoinKind::kRight, outer, inner);
    if (type != JOIN_SEMI && type != JOIN_ANTI) return;
    offers.offer(type == JOIN_SEMI ? JoinKind::kSemi : JoinKind::kAnti, outer, inner);
    offers.offer(type == JOIN_SEMI ? JoinKind::kRightSemi : JoinKind::kRightAnti, inner, outer);
}

}  // namespace sfc::pg
