#include "pg/planner/keyed_index.h"

#include <cstring>

#include "pg/server/catalog.h"

extern "C" {
#include "access/table.h"
#include "access/tableam.h"
#include "catalog/pg_am.h"
#include "nodes/extensible.h"
}

namespace sfc::pg {
namespace {

// The KeyedIndexes of one table so far. It lives as long as the table's RelOptInfo, which has no
// room for an extension's notes.
class KnownIndexes {
  public:
    explicit KnownIndexes(const RelOptInfo* rel) : rel_(rel) { by_table()[rel] = this; }
    ~KnownIndexes() { by_table().erase(rel_); }

    static List*& of(PlannerInfo* root, const RelOptInfo* rel) {
        const auto found = by_table().find(rel);
        return (found != by_table().end() ? found->second
                                          : make_in<KnownIndexes>(root->planner_cxt, rel))
            ->indexes_;
    }

  private:
    static std::unordered_map<const RelOptInfo*, KnownIndexes*>& by_table() {
        static std::unordered_map<const RelOptInfo*, KnownIndexes*> tables;
        return tables;
    }

    const RelOptInfo* rel_;
    List* indexes_ = NIL;
};

std::optional<int> find_key_column(const IndexOptInfo* index) {
    for (int column = 0; column < index->nkeycolumns; ++column) {
        if (is_curve_order(index->opfamily[column], index->opcintype[column])) return column;
    }
    return std::nullopt;
}

// The path that reads the table, below those that the server puts on a query's only one.
Path* reader_in(Path* path) {
    switch (nodeTag(path)) {
        case T_ProjectionPath:
            return reader_in(castNode(ProjectionPath, path)->subpath);
        case T_GatherPath:
            return reader_in(castNode(GatherPath, path)->subpath);
        case T_GatherMergePath:
            return reader_in(castNode(GatherMergePath, path)->subpath);
        case T_SortPath:
        case T_IncrementalSortPath:
            return reader_in(reinterpret_cast<SortPath*>(path)->subpath);
        default:
            return path;
    }
}

// The server reads a plain table with none of these nodes. An extension that does may keep some of
// the rows elsewhere, as TimescaleDB does for a compressed chunk.
bool is_another_extensions(Path* path) {
    return IsA(path, AppendPath) || IsA(path, MergeAppendPath) ||
           (IsA(path, CustomPath) && !is_path_of_ours(path));
}

}  // namespace

const KeyedIndex* KeyedIndex::of(PlannerInfo* root, IndexOptInfo* index) {
    const auto is_users_family = [](Oid family) { return family >= FirstNormalObjectId; };
    if (index->relam != BTREE_AM_OID ||
        std::none_of(index->opfamily, index->opfamily + index->nkeycolumns, is_users_family)) {
        return nullptr;
    }
    List*& known = KnownIndexes::of(root, index->rel);
    for (const KeyedIndex* keyed : Each<KeyedIndex>(known)) {
        if (keyed->index == index) return keyed;
    }
    const std::optional<int> key_column = find_key_column(index);
    if (!key_column) return nullptr;

    Node* expression = index_column_expression(index, *key_column);
    const IndexKey* key = nullptr;
    for (const KeyedIndex* other : Each<KeyedIndex>(known)) {
        if (key == nullptr && equal(other->key.expression(), expression)) key = &other->key;
    }
    MemoryContext caller = MemoryContextSwitchTo(root->planner_cxt);
    if (key == nullptr) key = palloc_new<IndexKey>(root, index->rel, expression);
    const KeyedIndex* keyed = palloc_copy(KeyedIndex{index, *key_column, *key});
    known = append(known, keyed);
    MemoryContextSwitchTo(caller);
    return keyed;
}

Node* index_column_expression(const IndexOptInfo* index, int column) {
    return as_node(nth<TargetEntry>(index->indextlist, column)->expr);
}

bool is_path_of_ours(Path* path) {
    return IsA(path, CustomPath) &&
           std::strncmp(castNode(CustomPath, path)->methods->CustomName, "Sfc", 3) == 0;
}

bool is_scannable(const RelOptInfo* rel, const RangeTblEntry* entry) {
    for (const RestrictInfo* clause : Each<RestrictInfo>(rel->baserestrictinfo)) {
        if (IsA(clause->clause, CurrentOfExpr)) return false;
    }
    for (Path* path : Each<Path>(rel->pathlist)) {
        if (is_another_extensions(reader_in(path))) return false;
    }
    Relation table = table_open(entry->relid, NoLock);
    const bool is_heap = table->rd_tableam == GetHeapamTableAmRoutine();
    table_close(table, NoLock);
    return is_heap && entry->tablesample == nullptr;
}

}  // namespace sfc::pg
