// What the planner tells the scan, and how that is packed into a CustomScan node.
#pragma once

#include "pg/clauses/index_key.h"

extern "C" {
#include "nodes/plannodes.h"
}

namespace sfc::pg {

inline constexpr const char* kScanName = "SfcScan";

// A comparison of another index column with a value. For a column before the key, `function` is
// the B-tree comparison and the test is equality; for the others it is the operator's function.
struct ColumnTest {
    int column;  // from 0
    Oid function;
    Oid collation;
    Expr* value;

    // If `value` is an array, any of whose elements will do: their B-tree comparison.
    Oid element_order = InvalidOid;

    bool has_array() const { return OidIsValid(element_order); }
};

// What a scan gives, of the rows that pass.
enum class Output : std::uint8_t {
    kRows,           // all, nearest first if there is a distance, and otherwise in any order
    kRowsInOrder,    // all, in the order of their keys
    kFirstOfBucket,  // one of each bucket, in that order
    kCounts,         // none: it counts them for each bucket, in that order, for the node above
};

struct ScanPlan {
    Output output = Output::kRows;
    BucketCall bucket;  // without an expression, all rows are in one

    Oid index = InvalidOid;
    int key_column = 0;  // from 0
    KeyFormat format;

    List* clauses = NIL;   // all that the scan enforces, for EXPLAIN and for rows updated meanwhile
    List* rechecks = NIL;  // those of them that a row must pass if its key did not settle them
    IndexQual qual;        // empty if the scan only sorts or groups
    Expr* source = nullptr;    // what the key was computed from, if there may be a SourceCheck
    List* column_tests = NIL;  // the columns before the key come first, in order

    const Operation* ordering = nullptr;
    Expr* distance = nullptr;  // the ORDER BY expression
    List* ordering_arguments = NIL;

    bool is_distance_unused = false;  // nothing above the scan reads its value
    bool is_index_only = false;
    bool reads_index_tuples = false;  // it needs more of them than the key
    bool wants_fast_start = false;    // the rest of the plan may stop early
    bool keeps_heap_pages = false;    // it may hold a few pins between rows, not just one
    bool hides_counts = false;        // they would tell of rows that the user may not see

    // Whether the leading columns may have several values.
    bool has_groups() const;

    // Whether the rows must be put in order by their distances, and not by their keys alone.
    bool reorders() const { return ordering != nullptr && (ordering->is_lossy || has_groups()); }

    void pack(CustomScan* node) const;
    static ScanPlan unpack(const CustomScan* node);
};

}  // namespace sfc::pg
