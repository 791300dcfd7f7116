// What differs between server versions 15 to 18.
#pragma once

#include <array>
#include <optional>

#include "pg/server/server.h"

extern "C" {
#include "access/genam.h"
#include "access/nbtree.h"
#include "catalog/pg_proc.h"
#include "commands/explain.h"
#include "commands/vacuum.h"
#include "mb/pg_wchar.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "nodes/tidbitmap.h"
#include "optimizer/cost.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "storage/bufmgr.h"
#include "utils/acl.h"
#include "utils/jsonfuncs.h"
#include "utils/selfuncs.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif
#if PG_VERSION_NUM >= 180000
#include "commands/explain_format.h"
#include "commands/explain_state.h"
#endif
}

namespace sfc::pg::compat {

// Pinned and share-locked; invalid if the index is empty.
inline Buffer btree_root(Relation index) {
#if PG_VERSION_NUM >= 160000
    return _bt_getroot(index, nullptr, BT_READ);
#else
    return _bt_getroot(index, BT_READ);
#endif
}

// Raises "snapshot too old" on the servers that have that setting.
inline void check_snapshot_age([[maybe_unused]] Snapshot snapshot,
                               [[maybe_unused]] Relation relation, [[maybe_unused]] Page page) {
#if PG_VERSION_NUM < 170000
    TestForOldSnapshot(snapshot, relation, page);
#endif
}

inline int statistics_target(const VacAttrStats* stats) {
#if PG_VERSION_NUM >= 170000
    return stats->attstattarget;
#else
    return stats->attr->attstattarget;
#endif
}

// The planner's order for a plain ORDER BY.
inline bool is_ascending(const PathKey* key) {
#if PG_VERSION_NUM >= 180000
    return key->pk_cmptype == COMPARE_LT;
#else
    return key->pk_strategy == BTLessStrategyNumber;
#endif
}

// The members of an equivalence class that may be computed from `rel`, children's included.
inline List* equivalence_members(EquivalenceClass* equivalence, [[maybe_unused]] RelOptInfo* rel) {
#if PG_VERSION_NUM >= 180000
    List* members = NIL;
    EquivalenceMemberIterator iterator;
    setup_eclass_member_iterator(&iterator, equivalence, rel->relids);
    while (EquivalenceMember* member = eclass_member_iterator_next(&iterator)) {
        members = lappend(members, member);
    }
    return members;
#else
    return equivalence->ec_members;
#endif
}

// A RestrictInfo for `clause`, which `original` implies and which may stand wherever that may.
inline RestrictInfo* make_restrictinfo_like(PlannerInfo* root, Expr* clause,
                                            const RestrictInfo* original) {
#if PG_VERSION_NUM >= 160000
    RestrictInfo* made = make_restrictinfo(root, clause, original->is_pushed_down,
                                           original->has_clone, original->is_clone, false,
                                           original->security_level, original->required_relids,
                                           original->incompatible_relids, original->outer_relids);
    made->rinfo_serial = original->rinfo_serial;
    return made;
#else
    return make_restrictinfo(root, clause, original->is_pushed_down, original->outerjoin_delayed,
                             false, original->security_level, original->required_relids,
                             original->outer_relids, original->nullable_relids);
#endif
}

inline double array_length_estimate([[maybe_unused]] PlannerInfo* root, Node* array) {
#if PG_VERSION_NUM >= 170000
    return estimate_array_length(root, array);
#else
    return estimate_array_length(array);
#endif
}

// One of the equal calls that `aggregate` stands for.
inline const Aggref* first_call(const AggInfo* aggregate) {
#if PG_VERSION_NUM >= 160000
    return static_cast<const Aggref*>(linitial(aggregate->aggrefs));
#else
    return aggregate->representative_aggref;
#endif
}

// A copy of `node` whose children are what `mutator` makes of them.
inline Node* mutate_children(Node* node, Node* (*mutator)(Node*, void*), void* context) {
#if PG_VERSION_NUM >= 160000
    return expression_tree_mutator(node, mutator, context);
#else
    return expression_tree_mutator(
        node, reinterpret_cast<Node* (*)()>(reinterpret_cast<pg_funcptr_t>(mutator)), context);
#endif
}

// Whether `test` holds for any child of `node`.
inline bool any_child(Node* node, bool (*test)(Node*, void*), void* context) {
#if PG_VERSION_NUM >= 160000
    return expression_tree_walker(node, test, context);
#else
    return expression_tree_walker(
        node, reinterpret_cast<bool (*)()>(reinterpret_cast<pg_funcptr_t>(test)), context);
#endif
}

// For the current user.
inline AclResult check_execute(Oid function) {
#if PG_VERSION_NUM >= 160000
    return object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE);
#else
    return pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE);
#endif
}

// What the JSON parser's callbacks return: nothing in 15, and later a value whose zero is success.
using JsonOutcome = decltype(JsonSemAction().object_start(nullptr));

inline void parse_json(std::string_view text, JsonSemAction* actions) {
#if PG_VERSION_NUM >= 170000
    JsonLexContext* lexer = makeJsonLexContextCstringLen(nullptr, const_cast<char*>(text.data()),
                                                         text.size(), GetDatabaseEncoding(), true);
#else
    JsonLexContext* lexer = makeJsonLexContextCstringLen(
        const_cast<char*>(text.data()), static_cast<int>(text.size()), GetDatabaseEncoding(), true);
#endif
    pg_parse_json_or_ereport(lexer, actions);
}

inline IndexScanDesc begin_index_scan(Relation heap, Relation index, Snapshot snapshot, int keys) {
#if PG_VERSION_NUM >= 180000
    return index_beginscan(heap, index, snapshot, nullptr, keys, 0);
#else
    return index_beginscan(heap, index, snapshot, keys, 0);
#endif
}

// The pages of a bitmap, in order. It lives in the current memory context.
class BitmapPages {
  public:
    struct Page {
        BlockNumber block;
        const OffsetNumber* offsets;  // null if the page is lossy; they last until the next page
        int count;
    };

#if PG_VERSION_NUM >= 180000
    explicit BitmapPages(TIDBitmap* bitmap) : pages_(tbm_begin_private_iterate(bitmap)) {}

    std::optional<Page> next() {
        TBMIterateResult page;
        if (!tbm_private_iterate(pages_, &page)) return std::nullopt;
        if (page.lossy) return Page{page.blockno, nullptr, 0};
        return Page{page.blockno, offsets_.data(),
                    tbm_extract_page_tuple(&page, offsets_.data(), offsets_.size())};
    }

  private:
    TBMPrivateIterator* pages_;
    std::array<OffsetNumber, TBM_MAX_TUPLES_PER_PAGE> offsets_{};
#else
    explicit BitmapPages(TIDBitmap* bitmap) : pages_(tbm_begin_iterate(bitmap)) {}

    std::optional<Page> next() {
        const TBMIterateResult* page = tbm_iterate(pages_);
        if (page == nullptr) return std::nullopt;
        return Page{page->blockno, page->ntuples < 0 ? nullptr : page->offsets, page->ntuples};
    }

  private:
    TBMIterator* pages_;
#endif
};

// Makes a path the last resort, as the enable_* settings do.
inline void disable(Path* path) {
#if PG_VERSION_NUM >= 180000
    path->disabled_nodes = 1;
#else
    path->startup_cost += disable_cost;
    path->total_cost += disable_cost;
#endif
}

inline bool is_disabled(const Path* path) {
#if PG_VERSION_NUM >= 180000
    return path->disabled_nodes > 0;
#else
    return path->total_cost >= disable_cost;
#endif
}

// Before 18, the costs of a path's children say this for it.
inline void inherit_disabled([[maybe_unused]] Path* path, [[maybe_unused]] const List* children) {
#if PG_VERSION_NUM >= 180000
    for (int i = 0; i < list_length(children); ++i)
        path->disabled_nodes += static_cast<const Path*>(list_nth(children, i))->disabled_nodes;
#endif
}

}  // namespace sfc::pg::compat
