#include "pg/planner/prune.h"

#include "core/region/cover.h"
#include "pg/clauses/partition_bounds.h"
#include "pg/clauses/search_key.h"
#include "pg/server/catalog.h"

extern "C" {
#include "access/stratnum.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "partitioning/partbounds.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

// The first column of a key that parts a table into ranges of cells.
struct PartitionKey {
    Node* expression;
    const PartitionSchemeData* scheme;
};

std::optional<PartitionKey> own_key(const RelOptInfo* rel) {
    const PartitionSchemeData* scheme = rel->part_scheme;
    if (!enable_partition_pruning || scheme == nullptr ||
        scheme->strategy != PARTITION_STRATEGY_RANGE || rel->boundinfo == nullptr ||
        !is_cell_order(scheme->partopfamily[0], scheme->partopcintype[0])) {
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
Formula formula_for_all(SearchKey& key, List* clauses, Known when) {
    List* parts = NIL;
    for (const RestrictInfo* clause : Each<RestrictInfo>(clauses)) {
        const Formula formula = key.formula_for(as_node(clause->clause));
        if (!formula.empty() &&
            are_all_constants(formula.arguments) == (when == Known::kWhilePlanning)) {
            parts = lappend(parts, copy_to_heap(formula));
        }
    }
    return Formula::join(Junction::Kind::kAll, parts);
}

// The keys below bound `i` and not below the bound before it; none if there are no such keys.
std::optional<KeyRange> keys_below_bound(const RelOptInfo* rel, int i) {
    const PartitionBoundInfoData* bounds = rel->boundinfo;
    const auto value = [bounds](int n) -> Key {
        if (n < 0 || (n < bounds->ndatums && bounds->kind[n][0] == PARTITION_RANGE_DATUM_MINVALUE))
            return kAllKeys.first;
        if (n == bounds->ndatums || bounds->kind[n][0] == PARTITION_RANGE_DATUM_MAXVALUE)
            return kAllKeys.last + 1;
        return bounds->datums[n][0];
    };
    // With more columns in the key, rows on both sides of a bound can have its cell.
    const KeyRange keys = {value(i - 1), value(i) - (rel->part_scheme->partnatts == 1 ? 1 : 0)};
    return keys.first <= keys.last ? std::optional(keys) : std::nullopt;
}

Bitmapset* partitions_that_may_match(const RelOptInfo* rel, const Condition& condition,
                                     KeyLevel level) {
    const PartitionBoundInfoData* bounds = rel->boundinfo;
    // A row with a null in any column of the key is in the default partition, whatever its cell.
    Bitmapset* matching = rel->part_scheme->partnatts > 1 && bounds->default_index >= 0
                              ? bms_make_singleton(bounds->default_index)
                              : nullptr;
    for (int i = 0; i <= bounds->ndatums; ++i) {
        CHECK_FOR_INTERRUPTS();
        const int partition = bounds->indexes[i] >= 0 ? bounds->indexes[i] : bounds->default_index;
        const std::optional<KeyRange> keys = keys_below_bound(rel, i);
        if (partition >= 0 && keys &&
            guarded([&] { return may_match_within(condition, level, *keys); })) {
            matching = bms_add_member(matching, partition);
        }
    }
    return matching;
}

// "key BETWEEN bound 0 AND bound 1 OR key BETWEEN bound 2 AND bound 3 ...", which the formula
// implies, and which the server's own run-time pruning understands.
List* with_bounds_clause(PlannerInfo* root, const PartitionSchemeData* scheme, SearchKey& key,
                         List* clauses) {
    const Formula formula = formula_for_all(key, clauses, Known::kOnlyWhileRunning);
    if (formula.empty()) return clauses;
    const Oid type = scheme->partopcintype[0];
    List* ranges = NIL;
    for (int range = 0; range < kPruningRanges; ++range) {
        List* ends = NIL;
        for (const int16 strategy : {BTGreaterEqualStrategyNumber, BTLessEqualStrategyNumber}) {
            Expr* bound =
                make_partition_bound(2 * range + list_length(ends), formula, key.level(), type);
            if (bound == nullptr) return clauses;
            const Oid op = get_opfamily_member(scheme->partopfamily[0], type, type, strategy);
            ends = lappend(
                ends, make_opclause(op, BOOLOID, false, reinterpret_cast<Expr*>(key.expression()),
                                    bound, InvalidOid, InvalidOid));
        }
        ranges = lappend(ranges, make_andclause(ends));
    }
    RestrictInfo* implied = make_simple_restrictinfo(root, make_orclause(ranges));
    implied->norm_selec = implied->outer_selec = 1;
    return lappend(list_copy(clauses), implied);
}

}  // namespace

// There is no hook between the server's own pruning and its loop over the partitions that remain.
// So when that loop makes its first partition, the others that cannot match are taken out of the
// set that it walks: they are never opened or locked, and a foreign one is never contacted.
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
    SearchKey key(root, parent, column->expression);
    const Formula formula = formula_for_all(key, parent->baserestrictinfo, Known::kWhilePlanning);
    if (formula.empty()) return;

    const Bitmapset* matching = partitions_that_may_match(
        parent, *bind_constants(formula.shape, formula.arguments), key.level());
    // The first stays a member, so the set is changed in place and never freed.
    for (int i = first; (i = bms_next_member(parent->live_parts, i)) >= 0;) {
        if (!bms_is_member(i, matching)) parent->live_parts = bms_del_member(parent->live_parts, i);
    }
    if (!bms_is_member(first, matching)) mark_dummy_rel(rel);
}

// The partitions have their own clauses by now. Those of the parent serve only for pruning.
void prune_while_running(PlannerInfo* root, RelOptInfo* rel) {
    const std::optional<PartitionKey> column = key_at_any_depth(root, rel);
    if (!column) return;
    SearchKey key(root, rel, column->expression);
    rel->baserestrictinfo = with_bounds_clause(root, column->scheme, key, rel->baserestrictinfo);
    for (ParamPathInfo* parameters : Each<ParamPathInfo>(rel->ppilist)) {
        parameters->ppi_clauses =
            with_bounds_clause(root, column->scheme, key, parameters->ppi_clauses);
    }
}

}  // namespace sfc::pg
