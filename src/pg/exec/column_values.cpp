#include "pg/exec/column_values.h"

#include <algorithm>

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

// A value that came twice would have its rows returned twice.
Span<Datum> distinct_elements(Datum value, const ColumnTest& test) {
    ArrayType* array = DatumGetArrayTypeP(value);
    Datum* elements = static_cast<Datum*>(
        palloc(ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)) * sizeof(Datum)));
    std::size_t count = 0;
    bool is_null = false;
    for (ArrayIterator each = array_create_iterator(array, 0, nullptr);
         array_iterate(each, &value, &is_null);) {
        if (!is_null) elements[count++] = value;
    }
    struct Order {
        FmgrInfo function;
        Oid collation;
    } order = {{}, test.collation};
    fmgr_info(test.element_order, &order.function);
    const auto compare = [](const void* a, const void* b, void* argument) {
        auto* own = static_cast<Order*>(argument);
        CHECK_FOR_INTERRUPTS();
        return DatumGetInt32(FunctionCall2Coll(&own->function, own->collation,
                                               *static_cast<const Datum*>(a),
                                               *static_cast<const Datum*>(b)));
    };
    qsort_arg(elements, count, sizeof(Datum), compare, &order);
    const Datum* end = std::unique(elements, elements + count,
                                   [&](Datum a, Datum b) { return compare(&a, &b, &order) == 0; });
    return {elements, static_cast<std::size_t>(end - elements)};
}

}  // namespace

ColumnValues::ColumnValues(List* column_tests, PlanState* node) : tests_(column_tests) {
    const std::size_t count = list_length(column_tests);
    comparisons_ = {static_cast<ColumnComparison*>(palloc(count * sizeof(ColumnComparison))),
                    count};
    choices_ = static_cast<Span<Datum>*>(palloc(count * sizeof(Span<Datum>)));
    List* values = NIL;
    for (const ColumnTest* test : Each<ColumnTest>(column_tests)) {
        ColumnComparison& comparison = comparisons_[list_length(values)];
        comparison.column = test->column;
        comparison.collation = test->collation;
        comparison.is_varlena = get_typlen(exprType(as_node(test->value))) == -1;
        fmgr_info(test->function, &comparison.function);
        values = lappend(values, test->value);
    }
    expressions_ = Arguments(values, node);
}

void ColumnValues::list_every_value(Relation heap, Relation index, Snapshot snapshot) {
    if (!every_value_ && tests_ != NIL && nth<ColumnTest>(tests_, 0)->takes_every_value)
        every_value_ = DistinctValues::of_first_column(heap, index, snapshot);
}

void ColumnValues::evaluate(ExprContext* context) {
    expressions_.evaluate(context);
    group_count_ = 0;
    if (expressions_.has_null()) return;
    for (std::size_t i = 0; i < comparisons_.size; ++i) {
        const ColumnTest& test = *nth<ColumnTest>(tests_, static_cast<int>(i));
        ColumnComparison& comparison = comparisons_[i];
        const Datum value = expressions_.values()[i];
        if (test.has_array()) {
            choices_[i] = distinct_elements(value, test);
            continue;
        }
        // Comparisons run under a buffer lock, where a toasted value cannot be fetched.
        comparison.value =
            comparison.is_varlena ? PointerGetDatum(PG_DETOAST_DATUM_PACKED(value)) : value;
        choices_[i] = {&comparison.value, 1};
    }
    if (every_value_) choices_[0] = wanted_among(*every_value_);

    group_count_ = 1;
    for (std::size_t i = 0; i < comparisons_.size; ++i) {
        if (__builtin_mul_overflow(group_count_, choices_[i].size, &group_count_)) {
            ereport(ERROR,
                    (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                     errmsg("too many combinations of values for %zu index columns", i + 1)));
        }
    }
}

// Those that pass the other tests of the first column, such as "owner > 490". Null passes none.
Span<Datum> ColumnValues::wanted_among(const DistinctValues& all) {
    Span<Datum> wanted = all.values;
    for (std::size_t i = 1; i < comparisons_.size; ++i) {
        ColumnComparison& test = comparisons_[i];
        if (test.column != 0) continue;
        const std::size_t count = std::min(wanted.size, all.null_at.value_or(wanted.size));
        auto* kept = static_cast<Datum*>(palloc_extended(count * sizeof(Datum), MCXT_ALLOC_HUGE));
        const Datum* end = std::copy_if(wanted.items, wanted.items + count, kept, [&](Datum value) {
            CHECK_FOR_INTERRUPTS();
            return DatumGetBool(
                FunctionCall2Coll(&test.function, test.collation, value, test.value));
        });
        wanted = {kept, static_cast<std::size_t>(end - kept)};
    }
    return wanted;
}

// The last column changes fastest, so that groups follow each other in the index.
void ColumnValues::select_group(std::size_t group) {
    for (std::size_t i = comparisons_.size; i-- > 0;) {
        const std::size_t choice = group % choices_[i].size;
        comparisons_[i].value = choices_[i][choice];
        comparisons_[i].is_null = i == 0 && every_value_ && choice == every_value_->null_at;
        group /= choices_[i].size;
    }
}

}  // namespace sfc::pg
