// What the planner tells the scan, and how that is packed into a CustomScan node.
#pragma once

#include "pg/clauses/extent_call.h"
#include "pg/clauses/index_key.h"
#include "pg/exec/column_values.h"

extern "C" {
#include "nodes/plannodes.h"
}

namespace sfc::pg {

inline constexpr const char* kScanName = "SfcScan";

// What a scan gives, of the rows that pass.
enum class Output : std::uint8_t {
    kRows,           // all, nearest first if there is a distance, and otherwise in any order
    kRowsInOrder,    // all, in the order of their keys
    kFirstOfBucket,  // one of each bucket, in that order
    kOutermost,      // a few that have the same extent as all, in any order
    kEntries,        // none: the node above reads their index entries, in that order
    kCandidates,     // none: the node above reads entries in any order, and tests every row itself
};

struct ScanPlan {
    Output output = Output::kRows;
    BucketCall bucket;  // without an expression, all rows are in one
    ExtentCall extent;  // for kOutermost

    Oid index = InvalidOid;
    int key_column = 0;  // from 0
    KeyFormat format;

    // The clauses that the index enforces are in `clauses`, for EXPLAIN. Each is also in the node's
    // filter, or else in one of the next two.
    List* clauses = NIL;
    List* settled_clauses = NIL;  // the index alone settles them
    List* rechecks = NIL;         // a row must pass them if its key did not settle them

    const IndexQual* qual = nullptr;  // null if the scan only sorts or groups
    Expr* source = nullptr;           // what the key was computed from, if rows are judged by that
    List* column_tests = NIL;         // the columns before the key come first, in order

    const IndexQual* ordering = nullptr;
    Expr* distance = nullptr;  // the ORDER BY expression

    bool is_distance_unused = false;  // nothing above the scan reads its value
    bool is_index_only = false;
    bool reads_index_tuples = false;  // it needs more of them than the key
    bool wants_fast_start = false;    // the rest of the plan may stop early
    bool keeps_heap_pages = false;    // it may hold a few pins between rows, not just one
    bool hides_counts = false;        // they would tell of rows that the user may not see

    bool forms_rows() const { return output != Output::kEntries && output != Output::kCandidates; }

    // Whether its point is to leave rows unread, which a filter hinders.
    bool spares_rows() const { return output == Output::kEntries || output == Output::kOutermost; }

    // Whether it searches under each value that a column before the key has.
    bool skips_through(int column) const {
        return nth<ColumnTest>(column_tests, column)->takes_every_value;
    }

    // Whether the leading columns may have several values.
    bool has_groups() const;

    // Whether the rows must be put in order by their distances, and not by their keys alone.
    bool reorders() const { return ordering != nullptr && (ordering->is_lossy || has_groups()); }

    void pack(CustomScan* node) const;
    static ScanPlan unpack(const CustomScan* node);
};

}  // namespace sfc::pg
