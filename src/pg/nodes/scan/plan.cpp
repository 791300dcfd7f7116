#include "pg/nodes/scan/plan.h"

namespace sfc::pg {
namespace {

// Reads a List from the front, in the order in which pack() wrote it.
class Unpacker {
  public:
    explicit Unpacker(const List* list) : list_(list) {}

    bool at_end() const { return next_ == list_length(list_); }
    int integer() { return list_nth_int(list_, next_++); }
    Oid oid() { return static_cast<Oid>(integer()); }
    bool flag() { return integer() != 0; }

    template <typename T = List>
    T* node() {
        return nth<T>(list_, next_++);
    }

  private:
    const List* list_;
    int next_ = 0;
};

template <typename... Numbers>
List* append_numbers(List* list, Numbers... numbers) {
    ((list = lappend_int(list, static_cast<int>(numbers))), ...);
    return list;
}

}  // namespace

bool ScanPlan::has_groups() const {
    for (const ColumnTest* test : Each<ColumnTest>(column_tests)) {
        if (test->has_array() || test->takes_every_value) return true;
    }
    return false;
}

// Server rule: the planner rewrites the expressions in custom_exprs, for outer rows and for its
// final numbering of tables, and leaves custom_private alone; see set_customscan_references().
void ScanPlan::pack(CustomScan* node) const {
    List* numbers =
        append_numbers(NIL, index, key_column, format.pack(), is_index_only, reads_index_tuples,
                       wants_fast_start, keeps_heap_pages, hides_counts, is_distance_unused, output,
                       bucket.function, extent.transition);
    List* values = NIL;
    for (const ColumnTest* test : Each<ColumnTest>(column_tests)) {
        numbers = append_numbers(numbers, test->column, test->function, test->collation,
                                 test->element_order, test->takes_every_value, test->type);
        values = lappend(values, test->value);
    }
    node->custom_private = numbers;
    node->custom_exprs = make_list(clauses, settled_clauses, rechecks, IndexQual::pack(qual),
                                   source, values, distance, IndexQual::pack(ordering),
                                   bucket.expression, bucket.argument, extent.argument);
}

ScanPlan ScanPlan::unpack(const CustomScan* node) {
    ScanPlan plan;
    Unpacker numbers(node->custom_private);
    Unpacker expressions(node->custom_exprs);
    plan.clauses = expressions.node();
    plan.settled_clauses = expressions.node();
    plan.rechecks = expressions.node();
    plan.qual = IndexQual::unpack(expressions.node());
    plan.source = expressions.node<Expr>();
    Unpacker values(expressions.node());
    plan.distance = expressions.node<Expr>();
    plan.ordering = IndexQual::unpack(expressions.node());
    plan.bucket.expression = expressions.node<Expr>();
    plan.bucket.argument = expressions.node<Expr>();
    plan.extent.argument = expressions.node<Expr>();

    plan.index = numbers.oid();
    plan.key_column = numbers.integer();
    plan.format = KeyFormat::unpack(numbers.integer());
    plan.is_index_only = numbers.flag();
    plan.reads_index_tuples = numbers.flag();
    plan.wants_fast_start = numbers.flag();
    plan.keeps_heap_pages = numbers.flag();
    plan.hides_counts = numbers.flag();
    plan.is_distance_unused = numbers.flag();
    plan.output = static_cast<Output>(numbers.integer());
    plan.bucket.function = numbers.oid();
    plan.extent.transition = numbers.oid();
    while (!values.at_end()) {
        const ColumnTest test = {numbers.integer(),   numbers.oid(), numbers.oid(),
                                 values.node<Expr>(), numbers.oid(), numbers.flag(),
                                 numbers.oid()};
        plan.column_tests = lappend(plan.column_tests, palloc_copy(test));
    }
    return plan;
}

}  // namespace sfc::pg
