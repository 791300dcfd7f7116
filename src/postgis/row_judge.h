// Settles rows that are lines or polygons without PostGIS, where its answer is certain.
#pragma once

#include <optional>

#include "pg/clauses/operation.h"
#include "postgis/outline_cache.h"
#include "postgis/query.h"

namespace sfc::postgis {

// A small row is read, and its key or its vertices are put to the query's condition. A large one is
// itself prepared as a query and kept, and the query's shape is put to that as if it were the row.
class RowJudge {
  public:
    // The rows are of the query's type, and keyed by sfc_key(). The arguments must outlive this.
    RowJudge(const Query& query, const Condition& condition, const pg::KeyFormat& format)
        : query_(query), condition_(condition), format_(format) {}

    // Call it outside guarded().
    Verdict judge(const pg::SourceRow& row, Verdict by_key);

  private:
    bool may_accept() const;
    const Shape& shape();
    bool is_shape_plain();
    bool may_come_near(const Shape& row);
    Verdict judge_by_vertices(Datum row, Verdict by_key);
    Verdict judge_by_outline(const pg::SourceRow& row);
    const StoredOutline* prepare_outline(Datum row) const;

    const Query& query_;
    const Condition& condition_;
    const pg::KeyFormat& format_;

    // Of the query's shape, once a row has needed them.
    std::optional<Key> key_;
    std::optional<Shape> shape_;
    std::optional<bool> is_shape_plain_;
    std::optional<Rect> reach_on_map_;  // for geography
};

}  // namespace sfc::postgis
