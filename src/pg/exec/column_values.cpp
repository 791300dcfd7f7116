#include "pg/exec/column_values.h"

#include <algorithm>

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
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
        comparison.is_null = false;
        comparison.collation = test->collation;
        comparison.is_varlena = get_typlen(exprType(as_node(test->value))) == -1;
        fmgr_info(test->function, &comparison.function);
        values = lappend(values, test->value);
        if (test->takes_every_value) listed_count_ = list_length(values);
    }
    for (std::size_t i = 0; i < listed_count_; ++i)
        is_list_fixed_ &= nth<ColumnTest>(tests_, static_cast<int>(i))->takes_every_value;
    expressions_ = Arguments(values, node);
}

void ColumnValues::set_index(Relation heap, Relation index, Snapshot snapshot) {
    heap_ = heap;
    index_ = index;
    snapshot_ = snapshot;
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
    if (listed_count_ > 0) list_combinations();

    group_count_ = listed_count_ > 0 ? list_length(wanted_) : 1;
    for (std::size_t i = listed_count_; i < comparisons_.size; ++i) {
        if (__builtin_mul_overflow(group_count_, choices_[i].size, &group_count_)) {
            ereport(ERROR,
                    (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                     errmsg("too many combinations of values for %zu index columns", i + 1)));
        }
    }
}

void ColumnValues::list_combinations() {
    if (list_context_ == nullptr || !is_list_fixed_) {
        if (list_context_ == nullptr)
            list_context_ = AllocSetContextCreate(GetMemoryChunkContext(choices_),
                                                  "sfcindex values", ALLOCSET_DEFAULT_SIZES);
        MemoryContextReset(list_context_);
        MemoryContext caller = MemoryContextSwitchTo(list_context_);
        combinations_ = NIL;
        DistinctValues distinct(heap_, index_, snapshot_);
        list_from(0, distinct,
                  static_cast<NullableDatum*>(palloc(listed_count_ * sizeof(NullableDatum))));
        distinct.finish();
        MemoryContextSwitchTo(caller);
    }
    wanted_ = NIL;
    for (NullableDatum* combination : Each<NullableDatum>(combinations_)) {
        CHECK_FOR_INTERRUPTS();
        if (is_wanted(combination)) wanted_ = lappend(wanted_, combination);
    }
}

// `combination` has the values of the earlier columns.
void ColumnValues::list_from(std::size_t column, DistinctValues& distinct,
                             NullableDatum* combination) {
    const auto number = static_cast<int>(column);
    const ColumnTest& test = *nth<ColumnTest>(tests_, number);
    const Span<NullableDatum> found =
        test.takes_every_value ? distinct.of_column(number) : Span<NullableDatum>{};
    for (std::size_t i = 0; i < (test.takes_every_value ? found.size : choices_[column].size);
         ++i) {
        combination[column] =
            test.takes_every_value ? found[i] : NullableDatum{choices_[column][i], false};
        if (column + 1 < listed_count_) {
            distinct.fix(number, combination[column], test.type);
            list_from(column + 1, distinct, combination);
            continue;
        }
        auto* copy = static_cast<NullableDatum*>(palloc(listed_count_ * sizeof(NullableDatum)));
        combinations_ =
            lappend(combinations_, std::copy_n(combination, listed_count_, copy) - listed_count_);
    }
}

// By tests such as "owner > 490", which null never passes.
bool ColumnValues::is_wanted(const NullableDatum* combination) {
    for (std::size_t i = listed_count_; i < comparisons_.size; ++i) {
        ColumnComparison& test = comparisons_[i];
        if (static_cast<std::size_t>(test.column) >= listed_count_) continue;
        const NullableDatum own = combination[test.column];
        if (own.isnull || !DatumGetBool(FunctionCall2Coll(&test.function, test.collation, own.value,
                                                          test.value))) {
            return false;
        }
    }
    return true;
}

// The last column changes fastest, so that groups follow each other in the index.
void ColumnValues::select_group(std::size_t group) {
    for (std::size_t i = comparisons_.size; i-- > listed_count_;) {
        comparisons_[i].value = choices_[i][group % choices_[i].size];
        group /= choices_[i].size;
    }
    for (std::size_t i = 0; i < listed_count_; ++i) {
        const NullableDatum own = nth<NullableDatum>(wanted_, static_cast<int>(group))[i];
        comparisons_[i].value = own.value;
        comparisons_[i].is_null = own.isnull;
    }
}

}  // namespace sfc::pg
