// sfc_split_points() and sfc_key_split_points(): bounds that part a table into ranges of about as
// many rows each.
#include "pg/functions/set_function.h"
#include "pg/server/catalog.h"
#include "pg/values/datum.h"

extern "C" {
#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

constexpr int kMostParts = 100'000;

// One plain query, so that the caller's privileges and row security apply as to any other. It
// names no operator: the sort uses the type's own operator class.
char* quantile_query(Oid table, const char* column, const char* type_name) {
    const char* name = get_rel_name(table);
    if (name == nullptr) {
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_TABLE),
                        errmsg("relation with OID %u does not exist", table)));
    }
    const AttrNumber number = get_attnum(table, column);
    if (number == InvalidAttrNumber) {
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_COLUMN),
                        errmsg("column \"%s\" of relation \"%s\" does not exist", column, name)));
    }
    if (const Oid type = get_atttype(table, number); !is_own_type(type, type_name)) {
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("column \"%s\" is of type %s, not %s", column, format_type_be(type),
                               type_name)));
    }
    return psprintf("SELECT pg_catalog.percentile_disc($1) WITHIN GROUP (ORDER BY %s) FROM %s",
                    quote_identifier(column),
                    quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)), name));
}

Datum fractions_array(int parts) {
    auto* fractions = static_cast<Datum*>(palloc(parts * sizeof(Datum)));
    // A bound belongs to the part above it, so it is the first row past the fraction.
    for (int i = 1; i < parts; ++i)
        fractions[i - 1] = Float8GetDatum(1e-15 + static_cast<double>(i) / parts);
    return PointerGetDatum(
        construct_array(fractions, parts - 1, FLOAT8OID, sizeof(float8), true, TYPALIGN_DOUBLE));
}

// False if the column has no rows.
bool find_quantiles(const char* query, const char* type_name, Span<Key> bounds) {
    const int parts = static_cast<int>(bounds.size) + 1;
    Oid type = FLOAT8ARRAYOID;
    Datum fractions = fractions_array(parts);
    SPI_connect();
    const int status = SPI_execute_with_args(query, 1, &type, &fractions, nullptr, true, 0);
    if (status != SPI_OK_SELECT)
        elog(ERROR, "%s failed: %s", query, SPI_result_code_string(status));
    bool is_empty = false;
    const Datum result = SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &is_empty);
    ArrayType* array = is_empty ? nullptr : DatumGetArrayTypeP(result);
    // The table may have been replaced between the look at the catalog and the query.
    if (array != nullptr && !is_own_type(ARR_ELEMTYPE(array), type_name))
        elog(ERROR, "column changed its type");
    if (array != nullptr)
        std::copy_n(reinterpret_cast<const Key*>(ARR_DATA_PTR(array)), bounds.size, bounds.items);
    SPI_finish();
    return !is_empty;
}

// What differs between the two types.
struct Cells {
    static constexpr const char* kName = "sfc_cell";

    static Key after(Key key) { return Cell(key).next().key(); }

    // Equal stretches of the curve.
    static void split_nothing(Span<Key> bounds) {
        for (std::size_t i = 0; i < bounds.size; ++i)
            bounds[i] = (kCellKeys.last / (bounds.size + 1) * (i + 1)) | 1;
    }
};

struct Keys {
    static constexpr const char* kName = "sfc_key";

    static Key after(Key key) { return key + 1; }

    static void split_nothing(Span<Key> /*bounds*/) {
        ereport(
            ERROR,
            (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("the column has no keys to split"),
             errhint("The plane has no bounds, so give a table with a sample of the rows.")));
    }
};

// Partitions cannot be empty ranges, so a repeated bound moves on.
template <typename Type>
void make_ascending(Span<Key> bounds) {
    for (std::size_t i = 1; i < bounds.size; ++i) {
        if (bounds[i - 1] < bounds[i]) continue;
        bounds[i] = Type::after(bounds[i - 1]);
        if (bounds[i - 1] < bounds[i]) continue;
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("too few distinct cells for %zu parts", bounds.size + 1)));
    }
}

template <typename Type>
Datum split_points(FunctionCallInfo fcinfo) {
    const auto list = [&] {
        const int parts = PG_GETARG_INT32(2);
        if (parts < 1 || parts > kMostParts) {
            ereport(ERROR, (errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                            errmsg("parts %d is out of range", parts),
                            errdetail("It must be between 1 and %d.", kMostParts)));
        }
        const char* query =
            quantile_query(PG_GETARG_OID(0), NameStr(*PG_GETARG_NAME(1)), Type::kName);
        const Span<Key> bounds = {static_cast<Key*>(palloc(parts * sizeof(Key))),
                                  static_cast<std::size_t>(parts - 1)};
        if (parts > 1 && !find_quantiles(query, Type::kName, bounds)) Type::split_nothing(bounds);
        make_ascending<Type>(bounds);
        return bounds;
    };
    return list_rows(fcinfo, list, [](Key key) -> Datum { return key; });
}

}  // namespace

SFC_FUNCTION(sfc_split_points) { return split_points<Cells>(fcinfo); }
SFC_FUNCTION(sfc_key_split_points) { return split_points<Keys>(fcinfo); }

}  // namespace sfc::pg
