// The arguments and results that the bindings of the orderings share.
#pragma once

#include <array>
#include <cstdint>

#include "orderings/curves/frame.h"
#include "pg/functions/set_function.h"
#include "pg/values/datum.h"

namespace sfc::pg {

inline orderings::Xy xy_arg(FunctionCallInfo fcinfo, int n) {
    const Point* point = PG_GETARG_POINT_P(n);
    return {point->x, point->y};
}

inline orderings::Rectangle rectangle_arg(FunctionCallInfo fcinfo, int n) {
    const BOX* box = PG_GETARG_BOX_P(n);
    return {{box->low.x, box->high.x}, {box->low.y, box->high.y}};
}

// A point[] of up to four vertices, each a pair of coordinates.
template <typename Vertices>
Datum point_array_datum(const Vertices& vertices) {
    Datum points[4];
    int count = 0;
    for (const auto& [x, y] : vertices) points[count++] = point_datum(x, y);
    return PointerGetDatum(
        construct_array(points, count, POINTOID, sizeof(Point), false, TYPALIGN_DOUBLE));
}

// The row of a function whose OUT arguments are all float8.
template <std::size_t kCount>
Datum float_row(FunctionCallInfo fcinfo, const std::array<double, kCount>& numbers) {
    TupleDesc columns = nullptr;
    if (get_call_result_type(fcinfo, nullptr, &columns) != TYPEFUNC_COMPOSITE ||
        columns->natts != kCount) {
        elog(ERROR, "return type must be a row of %zu columns", kCount);
    }
    Datum values[kCount];
    bool nulls[kCount] = {};
    for (std::size_t i = 0; i < kCount; ++i) values[i] = Float8GetDatum(numbers[i]);
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(columns), values, nulls));
}

// The bodies of functions that return SETOF bigint and TABLE (lo, hi). list() returns a Span.
template <typename List>
Datum key_rows(FunctionCallInfo fcinfo, List list) {
    return list_rows(fcinfo, list, [](std::int64_t key) { return Int64GetDatum(key); });
}

template <typename List>
Datum range_rows(FunctionCallInfo fcinfo, List list) {
    return list_rows(fcinfo, list, [fcinfo](KeyRange range) {
        return pair_row(fcinfo, Int64GetDatum(range.first), Int64GetDatum(range.last));
    });
}

// Calls visit(datum) for each element of an array argument, which may hold no NULL.
template <typename Visit>
void for_each_element(FunctionCallInfo fcinfo, int n, const char* name, Visit visit) {
    ArrayIterator elements = array_create_iterator(PG_GETARG_ARRAYTYPE_P(n), 0, nullptr);
    Datum element = 0;
    bool is_null = false;
    for (int place = 1; array_iterate(elements, &element, &is_null); ++place) {
        CHECK_FOR_INTERRUPTS();
        if (is_null) {
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("element %d of %s is null", place, name));
        }
        visit(element);
    }
    array_free_iterator(elements);
}

}  // namespace sfc::pg
