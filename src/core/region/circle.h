// Everything within a distance of a position or of a cell.
#pragma once

#include "core/region/origin.h"
#include "core/region/region.h"

namespace sfc {

class Circle final : public Region {
  public:
    // Throws unless `metres` is finite and not negative. Around a cell, judge() may say
    // kMaybe of a cell that is inside; only touching is ever asked of such a circle.
    Circle(const Origin& center, double metres);

    Verdict judge(Cell cell, Rigor rigor) const override;
    void judge_all(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Cap bound() const override { return bound_; }

  private:
    Verdict relate_leaf(Cell leaf, Arc center_distance, Rigor rigor) const;
    Verdict relate_around_cell(Cell cell, Rigor rigor) const;
    Verdict relate_triangle(Cell cell, Rigor rigor) const;

    Origin center_;
    Arc radius_;
    Cap bound_;

    // The distance between centres settles all leaves but those between these two.
    Arc leaf_inside_below_;
    Arc leaf_outside_above_;
};

}  // namespace sfc
