#include "pg/nodes/scan/explain.h"

extern "C" {
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"
}

namespace sfc::pg {
namespace {

// The server gives shared memory only to a parallel scan. The counts of one that workers run each
// for themselves, as on the inner side of a join, end with those workers.
bool lacks_workers_counts(const PlanState* node) {
    const WorkerInstrumentation* workers = node->worker_instrument;
    if (workers == nullptr || node->plan->parallel_aware) return false;
    return std::any_of(workers->instrument, workers->instrument + workers->num_workers,
                       [](const Instrumentation& worker) { return worker.nloops > 0; });
}

}  // namespace

void explain_scan(const PlanState* node, const ScanPlan& plan, const Counters& counters,
                  List* ancestors, ExplainState* output) {
    List* context = set_deparse_context_plan(output->deparse_cxt, node->plan, ancestors);
    const auto show_expression = [&](const char* label, Expr* expression) {
        ExplainPropertyText(
            label, deparse_expression(as_node(expression), context, output->verbose, false),
            output);
    };
    const auto show_count = [output](const char* label, std::uint64_t count) {
        ExplainPropertyInteger(label, nullptr, static_cast<int64>(count), output);
    };
    const bool is_text = output->format == EXPLAIN_FORMAT_TEXT;

    // An index adviser's hypothetical index has a name only through the hook.
    const char* name =
        explain_get_index_name_hook != nullptr ? explain_get_index_name_hook(plan.index) : nullptr;
    if (name == nullptr) name = get_rel_name(plan.index);
    if (name == nullptr) elog(ERROR, "cache lookup failed for index %u", plan.index);
    ExplainPropertyText("Index Name", is_text ? quote_identifier(name) : name, output);
    if (plan.is_index_only || !is_text)
        ExplainPropertyBool("Index Only", plan.is_index_only, output);
    if (plan.clauses != NIL) show_expression("Index Cond", make_ands_explicit(plan.clauses));
    List* skipped = NIL;
    for (AttrNumber column = 1; column <= plan.key_column; ++column) {
        if (plan.skips_through(column - 1))
            skipped = lappend(skipped, get_attname(plan.index, column, false));
    }
    if (skipped != NIL) ExplainPropertyList("Skips Through", skipped, output);
    if (plan.distance != nullptr) show_expression("Order By", plan.distance);
    if (plan.bucket.expression != nullptr)
        show_expression(plan.output == Output::kFirstOfBucket ? "One Row Per" : "Order By",
                        plan.bucket.expression);
    if (plan.extent.argument != nullptr) show_expression("Outermost Rows Of", plan.extent.argument);

    if (!output->analyze || plan.hides_counts || lacks_workers_counts(node)) return;
    show_count("Ranges Read", counters[kRangesRead]);
    show_count("Leaf Pages Read", counters[kLeafPagesRead]);
    show_count("Keys Rejected", counters[kKeysRead] - counters[kKeysAccepted]);
    if (plan.is_index_only || plan.output == Output::kEntries)
        show_count("Heap Fetches", counters[kHeapFetches]);
    if (plan.rechecks != NIL) {
        show_count("Rows Rechecked", counters[kRowsRechecked]);
        show_count("Rows Removed by Recheck", counters[kRowsRemovedByRecheck]);
    }
    // These depend on what other sessions have done, as the counts of buffers do.
    for (const auto& [label, counter] : {std::pair("Pages Read Ahead", kPagesReadAhead),
                                         {"Entries Marked Dead", kEntriesMarkedDead}}) {
        if (output->buffers && (counters[counter] > 0 || !is_text))
            show_count(label, counters[counter]);
    }
}

}  // namespace sfc::pg
