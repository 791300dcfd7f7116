#include "pg/planner/overrides/pruning.h"

#include "core/search/key_ranges.h"
#include "pg/clauses/call.h"
#include "pg/clauses/index_qual_state.h"
#include "pg/planner/key_bounds.h"
#include "pg/server/catalog.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/paramassign.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "partitioning/partbounds.h"
}

namespace sfc::pg {
namespace {

// The first column of a key that parts a table into ranges along the curve.
struct PartitionKey {
    Node* expression;
    const PartitionSchemeData* scheme;
};

std::optional<PartitionKey> own_key(const RelOptInfo* rel) {
    const PartitionSchemeData* scheme = rel->part_scheme;
    if (!enable_partition_pruning || scheme == nullptr ||
        scheme->strategy != PARTITION_STRATEGY_RANGE || rel->boundinfo == nullptr ||
        !is_curve_order(scheme->partopfamily[0], scheme->partopcintype[0])) {
        return std::nullopt;
    }
    return PartitionKey{nth<Node>(rel->partexprs[0], 0), scheme};
}

// An expression of a partition's columns, in terms of its parent's.
Node* for_parent(Node* expression, const AppendRelInfo* link) {
    Node* copy = static_cast<Node*>(copyObjectImpl(expression));
    for (Var* column : Each<Var>(pull_var_clause(copy, 0))) {
        column->varno = static_cast<int>(link->parent_relid);
        column->varattno = link->parent_colnos[column->varattno - 1];
    }
    return copy;
}

// The table's own key, or else the first by which one of its partitions is divided further.
std::optional<PartitionKey> key_at_any_depth(const PlannerInfo* root, const RelOptInfo* rel) {
    check_stack_depth();
    if (const std::optional<PartitionKey> key = own_key(rel)) return key;
    for (int i = -1; (i = bms_next_member(rel->live_parts, i)) >= 0;) {
        const RelOptInfo* part = rel->part_rels[i];
        if (const std::optional<PartitionKey> key = key_at_any_depth(root, part)) {
            return PartitionKey{for_parent(key->expression, root->append_rel_array[part->relid]),
                                key->scheme};
        }
    }
    return std::nullopt;
}

enum class Known { kWhilePlanning, kOnlyWhileRunning };

// The "and" of those clauses whose arguments are known then.
const IndexQual* match_all(const IndexKey& key, List* clauses, Known when) {
    List* parts = NIL;
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        const IndexQual* qual = key.match(clause);
        if (qual != nullptr && (!qual->has_null_test || when == Known::kWhilePlanning) &&
            qual->is_constant == (when == Known::kWhilePlanning))
            parts = append(parts, qual);
    }
    return IndexQual::join(IndexQual::Kind::kAnd, parts);
}

// The keys below bound `i` and not below the bound before it; none if there are no such keys.
std::optional<KeyRange> keys_below_bound(const RelOptInfo* rel, int i) {
    const PartitionBoundInfoData* bounds = rel->boundinfo;
    const auto value = [bounds](int n) -> Key {
        if (n < 0 || (n < bounds->ndatums && bounds->kind[n][0] == PARTITION_RANGE_DATUM_MINVALUE))
            return kAllKeys.first;
        if (n == bounds->ndatums || bounds->kind[n][0] == PARTITION_RANGE_DATUM_MAXVALUE)
            return kAllKeys.last + 1;
        return std::clamp<Key>(bounds->datums[n][0], kAllKeys.first, kAllKeys.last + 1);
    };
    // With more columns in the key, rows on both sides of a bound can have its cell.
    const KeyRange keys = {value(i - 1), value(i) - (rel->part_scheme->partnatts == 1 ? 1 : 0)};
    return keys.first <= keys.last ? std::optional(keys) : std::nullopt;
}

Bitmapset* partitions_that_may_match(const RelOptInfo* rel, const Condition& condition,
                                     const KeyLayout& layout) {
    const PartitionBoundInfoData* bounds = rel->boundinfo;
    // Server rule: a row with a null in any column of a range key goes to the default partition,
    // whatever its other columns hold; see get_partition_for_tuple().
    const bool wants_nulls = rel->part_scheme->partnatts > 1 ||
                             guarded([&] { return condition.judge_null(); }) != Verdict::kNo;
    Bitmapset* matching = wants_nulls && bounds->default_index >= 0
                              ? bms_make_singleton(bounds->default_index)
                              : nullptr;
    for (int i = 0; i <= bounds->ndatums; ++i) {
        CHECK_FOR_INTERRUPTS();
        const int partition = bounds->indexes[i] >= 0 ? bounds->indexes[i] : bounds->default_index;
        const std::optional<KeyRange> keys = keys_below_bound(rel, i);
        if (partition >= 0 && keys &&
            guarded([&] { return may_match_within(condition, layout, *keys); })) {
            matching = bms_add_member(matching, partition);
        }
    }
    return matching;
}

// Whether the query can do nothing else but start by scanning its one table.
bool is_certain_to_scan(const PlannerInfo* root) {
    const auto* limit = reinterpret_cast<const Const*>(root->parse->limitCount);
    const bool wants_rows =
        limit == nullptr || (IsA(limit, Const) && (limit->constisnull || limit->constvalue != 0));
    return wants_rows && root->parent_root == nullptr && !root->hasPseudoConstantQuals &&
           bms_membership(root->all_baserels) == BMS_SINGLETON;
}

// An argument may raise an error, and so must be evaluated only if the scan does run. Null where
// that is certain.
//
// Server rule: partitions are pruned as the executor starts, unless a bound has a PARAM_EXEC. Then
// pruning waits until the first row is asked for; see match_clause_to_partition_key().
Param* reason_to_wait(PlannerInfo* root) {
    return is_certain_to_scan(root) ? nullptr
                                    : generate_new_exec_param(root, BOOLOID, -1, InvalidOid);
}

// Each argument as "CASE WHEN gates THEN argument END". A null argument matches no row.
//
// Server rule: a partitioned table's pseudoconstant clauses are tested above each partition's scan,
// and so only after pruning; see apply_child_basequals().
const IndexQual* with_gates(const IndexQual* qual, const RelOptInfo* rel) {
    List* gates = extract_actual_clauses(rel->baserestrictinfo, true);
    if (gates == NIL) return qual;
    return qual->with_arguments([gates](Node* argument) {
        return IsA(argument, Const) ? argument : behind_gates(argument, gates);
    });
}

// Adds a clause on key ranges, which the others imply.
List* with_bounds_clause(PlannerInfo* root, const PartitionSchemeData* scheme, const IndexKey& key,
                         List* clauses) {
    const IndexQual* qual = match_all(key, clauses, Known::kOnlyWhileRunning);
    if (qual == nullptr) return clauses;
    Expr* bounds =
        make_bounds_clause(root, key, *with_gates(qual, key.rel()), scheme->partopfamily[0],
                           scheme->partopcintype[0], reason_to_wait(root));
    if (bounds == nullptr) return clauses;
    RestrictInfo* implied = make_simple_restrictinfo(root, bounds);
    implied->norm_selec = implied->outer_selec = 1;
    return lappend(list_copy(clauses), implied);
}

}  // namespace

// There is no hook between the server's own pruning and its loop over the partitions that remain.
// So when that loop makes its first partition, the others that cannot match are taken out of the
// set that it walks: they are never opened or locked, and a foreign one is never contacted.
//
// Server rule: expand_partitioned_rtentry() walks the very set in live_parts, with
// bms_next_member(), and fills in part_rels[i] only after get_relation_info_hook has seen
// partition i. bms_del_member() changes a set in place unless it empties it.
void prune_while_planning(PlannerInfo* root, RelOptInfo* rel) {
    RelOptInfo* parent =
        find_base_rel(root, static_cast<int>(root->append_rel_array[rel->relid]->parent_relid));
    // Or an UPDATE would still count the leaves of a pruned partition among its targets.
    if (parent->part_scheme != nullptr && IS_DUMMY_REL(parent)) {
        mark_dummy_rel(rel);
        return;
    }
    const int first = bms_next_member(parent->live_parts, -1);
    if (first < 0 || parent->part_rels == nullptr || parent->part_rels[first] != nullptr) return;
    const std::optional<PartitionKey> column = own_key(parent);
    if (!column) return;
    const IndexKey key(root, parent, column->expression);
    const IndexQual* qual = match_all(key, parent->baserestrictinfo, Known::kWhilePlanning);
    if (qual == nullptr) return;

    const Bitmapset* matching = partitions_that_may_match(
        parent, *bind_constants(*qual, key.format()), key.format().layout());
    // The first stays a member, so the set is changed in place and never freed.
    for (int i = first; (i = bms_next_member(parent->live_parts, i)) >= 0;) {
        if (!bms_is_member(i, matching)) parent->live_parts = bms_del_member(parent->live_parts, i);
    }
    if (!bms_is_member(first, matching)) mark_dummy_rel(rel);
}

// Server rule: the partitions have their own clauses by now. create_append_plan() takes those of
// the parent, and of its ParamPathInfo, only for pruning, so none that is added is run on a row.
void prune_while_running(PlannerInfo* root, RelOptInfo* rel) {
    const std::optional<PartitionKey> column = key_at_any_depth(root, rel);
    if (!column) return;
    const IndexKey key(root, rel, column->expression);
    rel->baserestrictinfo = with_bounds_clause(root, column->scheme, key, rel->baserestrictinfo);
    for (ParamPathInfo* parameters : Each<ParamPathInfo>(rel->ppilist)) {
        parameters->ppi_clauses =
            with_bounds_clause(root, column->scheme, key, parameters->ppi_clauses);
    }
}

}  // namespace sfc::pg
