#include "pg/scan/table_access.h"

#include <algorithm>

extern "C" {
#include "access/xact.h"
#include "pgstat.h"
#include "storage/predicate.h"
#include "tcop/pquery.h"
}

namespace sfc::pg {
namespace {

// Server rule: PortalStart() makes a cursor's portal the ActivePortal while it starts the plan, and
// leaves it PORTAL_DEFINED until then.
bool is_opening_a_cursor() {
    return ActivePortal != nullptr && ActivePortal->status == PORTAL_DEFINED &&
           ActivePortal->name[0] != '\0';
}

// Any number of cursors may be open at once, and a temporary table may have as few as 100 buffers.
bool may_keep_heap_pages(const ScanState* node, const ScanPlan& plan) {
    return plan.keeps_heap_pages && !is_opening_a_cursor() &&
           !RelationUsesLocalBuffers(node->ss_currentRelation);
}

// Whether the plan that is being started belongs to a cursor, and passes the scan's rows on one by
// one, so that WHERE CURRENT OF may ask where the current row is.
//
// Server rule: search_plan_tree() finds a scan only through the nodes that are named here.
bool may_be_asked_for_position(const EState* estate) {
    if (!is_opening_a_cursor()) return false;
    const Plan* top = estate->es_plannedstmt->planTree;
    while (top != nullptr && (IsA(top, Limit) || IsA(top, Result))) top = top->lefttree;
    return top != nullptr && (IsA(top, CustomScan) || IsA(top, Append) || IsA(top, SubqueryScan));
}

// The index knows only where a chain of HOT updates starts. Finding the row itself takes the heap.
Relation heap_to_skip(const ScanState* node, const ScanPlan& plan) {
    if (plan.output == Output::kCounts) return node->ss_currentRelation;
    return plan.is_index_only && !may_be_asked_for_position(node->ps.state)
               ? node->ss_currentRelation
               : nullptr;
}

// For each index column, the table's column that it holds as it is, from 0, and otherwise -1.
Span<int> table_columns_of(Relation index, Relation table) {
    const std::size_t count = IndexRelationGetNumberOfAttributes(index);
    const Span<int> columns = {static_cast<int*>(palloc(count * sizeof(int))), count};
    for (std::size_t i = 0; i < count; ++i) {
        const int column = index->rd_index->indkey.values[i] - 1;
        const bool is_same =
            column >= 0 && TupleDescAttr(RelationGetDescr(index), i)->atttypid ==
                               TupleDescAttr(RelationGetDescr(table), column)->atttypid;
        columns[i] = is_same ? column : -1;
    }
    return columns;
}

}  // namespace

TableAccess::TableAccess(ScanState* node, const ScanPlan& plan, Relation index, const Tests& tests,
                         ColumnValues& columns, Counters& counters)
    : node_(node),
      index_(index),
      key_column_(plan.key_column),
      is_index_only_(plan.is_index_only),
      hides_counts_(plan.hides_counts),
      tests_(tests),
      columns_(columns),
      sections_(plan.format.layout()),
      later_columns_{columns.comparisons().items + key_column_,
                     columns.comparisons().size - key_column_},
      counters_(counters),
      dead_entries_(node->ss_currentRelation, index, counters),
      index_reader_(index, node->ps.state->es_snapshot,
                    {columns.comparisons().items, static_cast<std::size_t>(key_column_)},
                    {plan.reads_index_tuples, heap_to_skip(node, plan)}, dead_entries_, counters),
      heap_reader_(node->ss_currentRelation, index, node->ps.state->es_snapshot,
                   may_keep_heap_pages(node, plan), dead_entries_, counters) {
    slot()->tts_tableOid = RelationGetRelid(node->ss_currentRelation);
    // An index-only scan fills in just the indexed columns; the plan reads no others.
    if (is_index_only_) {
        std::fill_n(slot()->tts_isnull, slot()->tts_tupleDescriptor->natts, true);
        table_columns_ = table_columns_of(index, node->ss_currentRelation);
    }
}

void TableAccess::restart(IndexQualState* qual) {
    pgstat_count_index_scan(index_);
    heap_reader_.restart();
    dead_entries_.finish();
    qual_ = qual;
    source_check_ =
        tests_.source != nullptr && qual != nullptr ? qual->source_check() : SourceCheck();
    always_runs_filters_ = tests_.filter != nullptr || source_check_.tag_of != nullptr;
    group_.reset();
}

void TableAccess::select_group(std::size_t group) {
    if (key_column_ == 0 || group == group_) return;
    group_ = group;
    columns_.select_group(group);
    index_reader_.forget_pages();
    sections_.forget();
}

bool TableAccess::passes_column_tests(const LeafPage& page, std::uint32_t i) const {
    for (ColumnComparison& test : later_columns_) {
        bool is_null = false;
        const Datum value =
            index_getattr(page.tuple(i), test.column + 1, RelationGetDescr(index_), &is_null);
        if (is_null ||
            !DatumGetBool(FunctionCall2Coll(&test.function, test.collation, value, test.value))) {
            return false;
        }
    }
    return true;
}

bool TableAccess::load_from_heap(RowRef row) {
    if (heap_reader_.keep_visible({&row, 1}).size == 0) return false;
    heap_reader_.store(row, slot());
    return true;
}

// Server rule: a serializable transaction locks the page of a row that it does not read; see
// IndexOnlyNext(). The lock stops only later writers. One that came since the leaf was read has
// cleared the visibility map, and it takes a visit to the heap to detect that conflict.
bool TableAccess::may_stay_unread(RowRef row) {
    if (!row.is_all_visible() || !IsolationIsSerializable()) return row.is_all_visible();
    if (!index_reader_.is_all_visible(row.block())) return false;
    if (std::exchange(predicate_locked_, row.block()) == row.block()) return true;
    PredicateLockPage(node_->ss_currentRelation, row.block(), node_->ps.state->es_snapshot);
    return index_reader_.is_all_visible(row.block());
}

int64 TableAccess::count_passing(const LeafPage& page, std::uint32_t begin, std::uint32_t end,
                                 bool needs_recheck) {
    const bool is_settled = !needs_recheck && !always_runs_filters_;
    if (is_settled && !has_column_tests() && !IsolationIsSerializable() &&
        std::all_of(page.rows + begin, page.rows + end,
                    [](RowRef row) { return row.is_all_visible(); })) {
        counters_[kKeysAccepted] += end - begin;
        return end - begin;
    }
    int64 count = 0;
    for (std::uint32_t i = begin; i < end; ++i) {
        ResetExprContext(node_->ps.ps_ExprContext);
        if (has_column_tests() && !passes_column_tests(page, i)) continue;
        ++counters_[kKeysAccepted];
        if (is_settled && may_stay_unread(page.rows[i])) {
            ++count;
        } else {
            ++counters_[kHeapFetches];
            count += load_from_heap(page.rows[i]) && passes_filters(needs_recheck) ? 1 : 0;
        }
    }
    return count;
}

bool TableAccess::load_from_index(const LeafPage& page, std::uint32_t i) {
    RowRef row = page.rows[i];
    if (!may_stay_unread(row)) {
        ++counters_[kHeapFetches];
        if (heap_reader_.keep_visible({&row, 1}).size == 0) return false;
    }

    TupleTableSlot* target = slot();
    if (page.image != nullptr) {
        for (int column = 0; column < index_->rd_index->indnatts; ++column) {
            const int attribute = table_columns_[column];
            if (attribute < 0) continue;
            target->tts_values[attribute] =
                index_getattr(page.tuple(i), column + 1, RelationGetDescr(index_),
                              &target->tts_isnull[attribute]);
        }
    } else if (const int attribute = table_columns_[key_column_]; attribute >= 0) {
        target->tts_values[attribute] = page.keys[i];
        target->tts_isnull[attribute] = page.keys[i] == kNullKey;
    }
    if (unlikely(TTS_EMPTY(target) || TTS_SHOULDFREE(target))) {
        ExecClearTuple(target);
        ExecStoreVirtualTuple(target);
    }
    ItemPointerSet(&target->tts_tid, row.block(), row.offset());
    return true;
}

NullableDatum TableAccess::evaluate(ExprState* expression) {
    ExprContext* context = node_->ps.ps_ExprContext;
    ResetExprContext(context);
    context->ecxt_scantuple = slot();
    NullableDatum result = {};
    result.value = ExecEvalExprSwitchContext(expression, context, &result.isnull);
    return result;
}

bool TableAccess::passes(const SourceCheck& check) {
    if (check.tag_of == nullptr) return true;
    const NullableDatum source = evaluate(tests_.source);
    return !source.isnull && check.tag_of(source.value) == check.tag;
}

Verdict TableAccess::judge_source(Verdict by_key) {
    if (source_check_.tag_of == nullptr) return by_key;
    bool is_null = false;
    const Datum source = ExecEvalExpr(tests_.source, node_->ps.ps_ExprContext, &is_null);
    if (is_null) return Verdict::kMaybe;
    if (source_check_.tag_of(source) == source_check_.tag) return by_key;
    HeapTupleHeader header =
        is_index_only_ ? nullptr : ExecFetchSlotHeapTuple(slot(), false, nullptr)->t_data;
    const Verdict verdict = qual_->judge_row({source, header, slot()->tts_tid}, by_key);
    ResetExprContext(node_->ps.ps_ExprContext);
    return verdict;
}

// The recheck comes last, so that it never sees a row that a security policy hides.
bool TableAccess::run_filters(bool needs_recheck) {
    ExprContext* context = node_->ps.ps_ExprContext;
    context->ecxt_scantuple = slot();
    if (!ExecQualAndReset(tests_.filter, context)) {
        if (!hides_counts_) InstrCountFiltered1(node_, 1);
        return false;
    }
    const Verdict verdict = judge_source(needs_recheck ? Verdict::kMaybe : Verdict::kYes);
    if (verdict != Verdict::kMaybe) return verdict == Verdict::kYes;
    ++counters_[kRowsRechecked];
    if (ExecQualAndReset(tests_.recheck, context)) return true;
    ++counters_[kRowsRemovedByRecheck];
    return false;
}

void TableAccess::finish() {
    index_reader_.release_pins();
    heap_reader_.release_pins();
    dead_entries_.finish();
}

}  // namespace sfc::pg
