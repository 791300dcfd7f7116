// Settles rows that are lines or polygons without PostGIS, where its answer is certain.
#pragma once

#include <memory>
#include <optional>

#include "pg/clauses/operation.h"
#include "postgis/clauses/question.h"

namespace sfc::postgis {

// A small row is read, and its vertices are put to the question. For a large row the roles are
// swapped: the row is prepared as a question and kept, and the question's shape is put to that.
class RowJudge {
  public:
    // The question is not on boxes. The rows are of its type, and keyed by sfc_key(). The arguments
    // must outlive this.
    RowJudge(const Question& question, const Prepared& prepared, const KeySpace& space)
        : question_(question), prepared_(prepared), space_(space) {}

    // Call it outside guarded().
    Verdict judge(const pg::SourceRow& row, Verdict by_key);

  private:
    bool may_accept() const;
    const Shape& shape();
    bool is_shape_plain();
    bool may_come_near(const Shape& row);
    Verdict judge_by_vertices(Datum row, Verdict by_key);
    Verdict judge_by_outline(const pg::SourceRow& row);

    const Question& question_;
    const Prepared& prepared_;
    const KeySpace& space_;

    // Of the question's shape, once a row has needed them.
    std::optional<Key> key_;
    std::optional<Shape> shape_;
    std::optional<bool> is_shape_plain_;
    std::optional<Rect> reach_on_map_;  // for geography

    // Of the last large row.
    std::string identity_;
    std::shared_ptr<const Prepared> outline_;
};

}  // namespace sfc::postgis
