// What distances are measured from: a position, or a whole cell.
#pragma once

#include <optional>

#include "core/cell/cell.h"
#include "core/cell/domain.h"
#include "core/sphere/arc.h"

namespace sfc {

class Origin {
  public:
    // Throws if the position is not valid.
    explicit Origin(LonLat position) : bound_{to_vector(position), Arc::zero()} {}
    explicit Origin(Cell cell);

    // The distance of the SQL operators: the least one, and zero up to kTolerance. Between two
    // cells it has the same bits whichever of them is the origin.
    Arc distance_to(Cell cell) const;

    // No more than distance_to() of `cell` or any of its descendants, whatever the rounding.
    Arc lower_bound(Cell cell) const;

    // No more than distance_to() of any cell that lies outside `cell`.
    Arc lower_bound_outside(Cell cell) const;

    // Holds the origin, and its centre lies in the origin.
    const Cap& bound() const { return bound_; }

    const std::optional<Cell>& cell() const { return cell_; }

  private:
    Cap bound_;
    std::optional<Cell> cell_;
    Triangle triangle_{};
};

}  // namespace sfc
