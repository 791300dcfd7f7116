// Everything within a distance of a position or of a cell.
#pragma once

#include "core/region.h"
#include "core/target.h"

namespace sfc {

class Circle final : public Region {
  public:
    // Throws unless `metres` is finite and not negative. Around a cell, relate() may say
    // kCrossing of a cell that is inside; only touching is ever asked of such a circle.
    Circle(const Target& center, double metres);

    Placement relate(Cell cell, Rigor rigor) const override;
    Cap bound() const override;

  private:
    // What the distance between centres can settle for the cells of one level.
    struct Limits {
        Arc inside_below;
        Arc outside_above;
    };

    Limits limits_at(int level) const;
    Placement relate_triangle(Cell cell, Rigor rigor) const;

    Target center_;
    Arc radius_;
    Limits leaf_limits_;
};

}  // namespace sfc
