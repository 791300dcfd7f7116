// Maps the tuples of a B-tree onto one line of integers, whatever its other columns and options.
#pragma once

#include "pg/server/border.h"
#include "pg/server/compat.h"
#include "pg/storage/leaf_page.h"

namespace sfc::pg {

// A comparison of one index column with a value; see ColumnTest.
struct ColumnComparison {
    int column;
    Oid collation;
    FmgrInfo function;
    bool is_varlena;
    Datum value;
    bool is_null;  // the column must be null, and `value` means nothing
};

// Ascends with the index. Among the tuples whose leading columns have the wanted values, it has
// one value for each key, null included. All earlier tuples are kBefore and all later ones kAfter.
using Position = uint64;

class IndexOrder {
  public:
    static constexpr Position kBefore = 0;
    static constexpr Position kAfter = PG_UINT64_MAX;

    // `leading` has the comparisons for the columns before the key. Their values may change.
    IndexOrder(Relation index, Span<ColumnComparison> leading);

    static Position ascending_position(Key key) { return key + 1; }

    // For a tuple without nulls whose first column is the key.
    //
    // Server rule: the data of such a tuple follows its aligned header; see
    // IndexInfoFindDataOffset().
    static Key leading_key(IndexTuple tuple) {
        return *reinterpret_cast<const Key*>(reinterpret_cast<const char*>(tuple) +
                                             MAXALIGN(sizeof(IndexTupleData)));
    }

    bool has_leading_columns() const { return leading_.size > 0; }
    bool is_descending() const { return is_descending_; }

    Position position_of(Key key) const {
        return key == kNullKey ? null_position_ : ascending_position(flip(key));
    }
    Key key_at(Position position) const {
        return position == null_position_ ? kNullKey : flip(position - 1);
    }

    // For a leaf tuple.
    Position position_of(IndexTuple tuple) const {
        return is_plain(tuple) ? plain_position(tuple) : general_position(tuple, key_column() + 1);
    }

    // For a leaf tuple.
    Key key_of(IndexTuple tuple) const {
        if (is_plain(tuple)) return leading_key(tuple);
        bool is_null = false;
        const Datum key =
            index_getattr(tuple, key_column() + 1, RelationGetDescr(index_), &is_null);
        return is_null ? kNullKey : key;
    }

    // The last position that can be found to the left of a pivot tuple.
    Position last_before(IndexTuple pivot) const {
        const int columns = BTreeTupleGetNAtts(pivot, index_);
        if (columns == 0) return kBefore;
        const Position position =
            is_plain(pivot) ? plain_position(pivot) : general_position(pivot, columns);
        return position == kBefore || position == kAfter || splits_a_key(pivot) ? position
                                                                                : position - 1;
    }

    // Whether rows with the pivot's key can lie on both sides of it.
    //
    // Server rule: a pivot keeps only as many columns as it takes to tell its two sides apart, and
    // the heap position if all are equal; see _bt_truncate(). That holds from index version 4,
    // which every index of ours has.
    bool splits_a_key(IndexTuple pivot) const {
        return BTreeTupleGetNAtts(pivot, index_) > key_column() + 1 ||
               BTreeTupleGetHeapTID(pivot) != nullptr;
    }

  private:
    Key flip(Key key) const { return is_descending_ ? kAllKeys.last + 1 - key : key; }
    int key_column() const { return static_cast<int>(leading_.size); }
    bool is_plain(IndexTuple tuple) const {
        return leading_.size == 0 && !IndexTupleHasNulls(tuple);
    }

    Position plain_position(IndexTuple tuple) const {
        return ascending_position(flip(leading_key(tuple)));
    }
    Position general_position(IndexTuple tuple, int columns) const;

    Relation index_;
    Span<ColumnComparison> leading_;
    bool is_descending_;
    Position null_position_;
};

}  // namespace sfc::pg
