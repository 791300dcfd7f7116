// Judges rows by their stored boxes alone, which takes a few nanoseconds.
#pragma once

#include "core/sphere/space_box.h"
#include "postgis/clauses/question.h"

namespace sfc::postgis {

// Its functions run inside guarded(). The rows are of the question's type.
class BoxJudge {
  public:
    // The arguments must outlive this.
    BoxJudge(const Question& question, const Prepared& prepared);

    // An operator on boxes is settled as PostGIS would. Any other test gets kNo or kMaybe.
    // `bytes` are the whole value if it has neither a box nor is a point, and may be none.
    Verdict judge(const StoredHeader& row, std::string_view bytes) const;

    // For an ordering: the row is no nearer than this.
    Distance least_distance(const StoredHeader& row) const;

  private:
    Verdict compare_in_plane(const StoredHeader& row) const;
    Verdict compare_on_globe(const StoredHeader& row, std::string_view bytes) const;
    bool is_out_of_reach(const StoredHeader& row) const;

    const Question& question_;
    const Prepared& prepared_;

    // The question's own box, if it is on boxes.
    std::optional<Rect> rect_;
    std::optional<SpaceBox> space_box_;
};

}  // namespace sfc::postgis
