// A CustomScan cannot feed a BitmapAnd or a BitmapOr, but a few plain ranges of keys can. So the
// server is asked for its index paths a second time, while the table also has clauses on such
// ranges, which its real clauses imply.
//
// Server rule: create_bitmap_scan_plan() takes the index conditions from the path, and keeps as a
// filter each of the table's clauses that those do not imply. No range implies a spatial call.
#include "pg/planner/overrides/bitmap_paths.h"

#include "pg/planner/key_bounds.h"
#include "pg/planner/selectivity.h"
#include "pg/server/compat.h"
#include "pg/server/privileges.h"

extern "C" {
#include "nodes/makefuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
}

namespace sfc::pg {
namespace {

// A few ranges hold about this many times the rows of their region.
constexpr double kRangeExcess = 3;

// The server compares each of a bitmap's conditions with every other, and cannot be cancelled
// meanwhile.
constexpr int kMostArms = 100;

int count_arms(Expr* clause) {
    if (!IsA(clause, BoolExpr)) return 1;
    check_stack_depth();
    int count = 0;
    for (Expr* part : Each<Expr>(castNode(BoolExpr, clause)->args)) count += count_arms(part);
    return count;
}

// A recheck computes the key of any row in the bitmap, also of one that the index leaves out.
bool may_fail_on_other_rows(const IndexOptInfo* index, const IndexKey& key) {
    if (index->indpred == NIL || IsA(without_relabeling(key.expression()), Var)) return false;
    return !key.format().space().takes_any_value() || !IsA(key.source(), Var);
}

class Rewriter {
  public:
    Rewriter(PlannerInfo* root, const IndexOptInfo* index, int key_column, const IndexKey& key)
        : root_(root),
          key_(key),
          family_(index->opfamily[key_column]),
          type_(index->opcintype[key_column]) {}

    // The clause with key ranges in the place of its spatial parts; null if it has none.
    RestrictInfo* rewrite(const RestrictInfo* clause) {
        if (count_arms(clause->clause) > kMostArms) return nullptr;
        ranges_ = NIL;
        next_range_ = 0;
        Expr* rewritten = rewrite_part(clause);
        if (ranges_ == NIL || !is_orclause(rewritten)) return nullptr;
        RestrictInfo* implied = compat::make_restrictinfo_like(root_, rewritten, clause);
        implied->norm_selec = implied->outer_selec = 1;
        set_selectivities(implied->orclause);
        return implied;
    }

  private:
    // Server rule: the planner wants no AND right below an AND, and no OR right below an OR.
    Expr* rewrite_part(const void* part) {
        check_stack_depth();
        const Expr* clause = static_cast<const Expr*>(part);
        if (IsA(part, RestrictInfo)) {
            const auto* whole = static_cast<const RestrictInfo*>(part);
            const IndexQual* qual = key_.match(whole);
            if (qual != nullptr && !qual->has_recheck_part) return ranges_for(*qual, whole->clause);
            if (whole->orclause == nullptr) return whole->clause;
            clause = whole->orclause;
        }
        const BoolExprType kind = reinterpret_cast<const BoolExpr*>(clause)->boolop;
        List* parts = NIL;
        for (Expr* arm : Each<Expr>(reinterpret_cast<const BoolExpr*>(clause)->args)) {
            Expr* rewritten = rewrite_part(arm);
            const bool is_same_kind =
                IsA(rewritten, BoolExpr) && castNode(BoolExpr, rewritten)->boolop == kind;
            parts = is_same_kind ? list_concat(parts, castNode(BoolExpr, rewritten)->args)
                                 : lappend(parts, rewritten);
        }
        return makeBoolExpr(kind, parts, -1);
    }

    Expr* ranges_for(const IndexQual& qual, Expr* clause) {
        const std::optional<Selectivity> share =
            estimate_qual(root_, key_.expression(), qual, key_.format()).share;
        Expr* bounds = share ? make_bounds_clause(root_, key_, qual, family_, type_) : nullptr;
        if (bounds == nullptr || !may_execute(root_, as_node(bounds))) return clause;
        List* arms = castNode(BoolExpr, bounds)->args;
        // The last range holds all the other sections of an sfc_key.
        const Selectivity others =
            share_outside_main_section(root_, key_.expression(), key_.format());
        for (BoolExpr* arm : Each<BoolExpr>(arms)) {
            const Selectivity own =
                kRangeExcess * *share / list_length(arms) + (arm == llast(arms) ? others : 0);
            ranges_ =
                lappend(ranges_, palloc_copy(Range{nth<Expr>(arm->args, 0), nth<Expr>(arm->args, 1),
                                                   std::min(own, 1.0)}));
        }
        return bounds;
    }

    // Server rule: clauselist_selectivity() takes a pair of bounds to keep the sum of their shares,
    // less one, plus the share of nulls. Left alone, it would go by a far coarser histogram.
    void set_selectivities(Expr* node) {
        if (IsA(node, BoolExpr)) {
            for (Expr* part : Each<Expr>(castNode(BoolExpr, node)->args)) set_selectivities(part);
            return;
        }
        RestrictInfo* clause = castNode(RestrictInfo, node);
        if (clause->orclause != nullptr) set_selectivities(clause->orclause);
        if (next_range_ == list_length(ranges_)) return;
        const Range* range = nth<Range>(ranges_, next_range_);
        if (clause->clause == range->lower) {
            clause->norm_selec =
                nulltestsel(root_, IS_NOT_NULL, key_.expression(), 0, JOIN_INNER, nullptr);
        } else if (clause->clause == range->upper) {
            clause->norm_selec = range->share;
            ++next_range_;
        }
    }

    struct Range {
        Expr* lower;
        Expr* upper;
        Selectivity share;
    };

    PlannerInfo* root_;
    const IndexKey& key_;
    Oid family_;
    Oid type_;
    List* ranges_ = NIL;  // in the order of the clause
    int next_range_ = 0;
};

// Whether another index could narrow a search: it starts with a column that some clause, other than
// those that the key answers, restricts.
bool may_intersect(const IndexOptInfo* index, const IndexKey& key) {
    const RelOptInfo* rel = index->rel;
    Bitmapset* restricted = nullptr;
    for (const RestrictInfo* clause : Each<RestrictInfo>(rel->baserestrictinfo)) {
        if (key.match(clause) == nullptr)
            pull_varattnos(as_node(clause->clause), rel->relid, &restricted);
    }
    for (const IndexOptInfo* other : Each<IndexOptInfo>(rel->indexlist)) {
        Bitmapset* indexed = nullptr;
        pull_varattnos(as_node(linitial(other->indextlist)), rel->relid, &indexed);
        if (other != index && bms_overlap(indexed, restricted)) return true;
    }
    return false;
}

// An OR that the scan cannot answer is always worth it, and any other clause only if `all`.
List* implied_clauses(Rewriter& rewriter, const IndexKey& key, List* clauses, bool all) {
    List* implied = NIL;
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        if (!mentions_an_operation(as_node(clause->clause)) ||
            (!all && key.match(clause) != nullptr)) {
            continue;
        }
        if (list_length(implied) == kMostArms) break;
        if (RestrictInfo* rewritten = rewriter.rewrite(clause))
            implied = lappend(implied, rewritten);
    }
    return implied;
}

}  // namespace

void add_bitmap_paths(PlannerInfo* root, IndexOptInfo* index, int key_column, const IndexKey& key) {
    RelOptInfo* rel = index->rel;
    if (!enable_bitmapscan || list_length(rel->indexlist) < 2 || may_fail_on_other_rows(index, key))
        return;
    Rewriter rewriter(root, index, key_column, key);
    List* restrictions =
        implied_clauses(rewriter, key, rel->baserestrictinfo, may_intersect(index, key));
    List* joins = implied_clauses(rewriter, key, rel->joininfo, false);
    if (restrictions == NIL && joins == NIL) return;

    List* real_restrictions =
        std::exchange(rel->baserestrictinfo, list_concat_copy(rel->baserestrictinfo, restrictions));
    List* real_joins = std::exchange(rel->joininfo, list_concat_copy(rel->joininfo, joins));
    create_index_paths(root, rel);
    rel->baserestrictinfo = real_restrictions;
    rel->joininfo = real_joins;
    for (ParamPathInfo* parameters : Each<ParamPathInfo>(rel->ppilist))
        parameters->ppi_clauses = list_difference_ptr(parameters->ppi_clauses, joins);
}

}  // namespace sfc::pg
