// One row of a join, prepared as a question for the rows of the other side.
#pragma once

#include "core/plane/verdict_grid.h"
#include "postgis/clauses/row_judge.h"

namespace sfc::postgis {

// It has a copy of the value, and refers to itself.
class PreparedRow {
  public:
    // Call it inside guarded().
    explicit PreparedRow(const Question& question);
    PreparedRow(const PreparedRow&) = delete;
    PreparedRow& operator=(const PreparedRow&) = delete;

    const Question& question() const { return question_; }

    // In bytes, roughly, once it has been in use.
    std::size_t memory_used() const {
        return 4 * sizeof(*this) + 2 * bytes_.size() + prepared_.memory_used();
    }

    // Each is for a row of the same SRID. The first is called inside guarded(), the second outside.
    Verdict judge_point(Vec2 p);
    Verdict judge_shape(Datum value);

  private:
    std::string bytes_;
    Question question_;
    const KeySpace& space_;
    Prepared prepared_;
    RowJudge row_judge_;
    std::optional<VerdictGrid> grid_;
};

}  // namespace sfc::postgis
