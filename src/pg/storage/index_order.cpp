#include "pg/storage/index_order.h"

namespace sfc::pg {
namespace {

bool has_option(Relation index, int column, int option) {
    return (index->rd_indoption[column] & option) != 0;
}

}  // namespace

// Keys take the positions from 2 to one past the last of kAllKeys, ascending or not, which leaves
// room for null on either side.
IndexOrder::IndexOrder(Relation index, Span<ColumnComparison> leading)
    : index_(index),
      leading_(leading),
      is_descending_(has_option(index, key_column(), INDOPTION_DESC)),
      null_position_(has_option(index, key_column(), INDOPTION_NULLS_FIRST) ? kBefore + 1
                                                                            : kAfter - 1) {}

// `columns` is how many the tuple has.
//
// Server rule: a column that a pivot has lost counts as minus infinity; see _bt_compare().
Position IndexOrder::general_position(IndexTuple tuple, int columns) const {
    TupleDesc descriptor = RelationGetDescr(index_);
    bool is_null = false;
    for (ColumnComparison& wanted : leading_) {
        if (wanted.column >= columns) return kBefore;
        const Datum value = index_getattr(tuple, wanted.column + 1, descriptor, &is_null);
        if (is_null && wanted.is_null) continue;
        if (is_null || wanted.is_null)
            return has_option(index_, wanted.column, INDOPTION_NULLS_FIRST) == is_null ? kBefore
                                                                                       : kAfter;
        const int32 order = DatumGetInt32(
            FunctionCall2Coll(&wanted.function, wanted.collation, value, wanted.value));
        if (order != 0)
            return (order < 0) != has_option(index_, wanted.column, INDOPTION_DESC) ? kBefore
                                                                                    : kAfter;
    }
    if (key_column() >= columns) return kBefore;
    const Datum key = index_getattr(tuple, key_column() + 1, descriptor, &is_null);
    return position_of(is_null ? kNullKey : key);
}

}  // namespace sfc::pg
