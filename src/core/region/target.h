// What distances are measured from: a position, or a whole cell.
#pragma once

#include <optional>

#include "core/cell/cell.h"
#include "core/cell/domain.h"
#include "core/sphere/arc.h"

namespace sfc {

class Target {
  public:
    // Throws if the position is not valid.
    explicit Target(LonLat position) : bound_{to_vector(position), Arc::zero()} {}
    explicit Target(Cell cell);

    // The distance of the SQL operators: the least one, and zero up to kTolerance. Between two
    // cells it has the same bits whichever of them is the target.
    Arc distance_to(Cell cell) const;

    // No more than distance_to() of `cell` or any of its descendants, whatever the rounding.
    Arc lower_bound(Cell cell) const;

    // No more than distance_to() of any cell that lies outside `cell`.
    Arc lower_bound_outside(Cell cell) const;

    // Holds the target, and its centre lies in the target.
    const Cap& bound() const { return bound_; }

    const std::optional<Cell>& cell() const { return cell_; }

  private:
    Cap bound_;
    std::optional<Cell> cell_;
    Triangle triangle_{};
};

}  // namespace sfc
