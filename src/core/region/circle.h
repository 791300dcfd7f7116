// Everything within a distance of a position or of a cell.
#pragma once

#include "core/region/region.h"
#include "core/region/target.h"

namespace sfc {

class Circle final : public Region {
  public:
    // Throws unless `metres` is finite and not negative. Around a cell, relate() may say
    // kCrossing of a cell that is inside; only touching is ever asked of such a circle.
    Circle(const Target& center, double metres);

    Placement relate(Cell cell, Rigor rigor) const override;
    void relate_all(const Key* keys, std::size_t count, Placement* placements) const override;
    Cap bound() const override { return bound_; }

  private:
    Placement relate_leaf(Cell leaf, Arc center_distance, Rigor rigor) const;
    Placement relate_around_cell(Cell cell, Rigor rigor) const;
    Placement relate_triangle(Cell cell, Rigor rigor) const;

    Target center_;
    Arc radius_;
    Cap bound_;

    // The distance between centres settles all leaves but those between these two.
    Arc leaf_inside_below_;
    Arc leaf_outside_above_;
};

}  // namespace sfc
