// Rings that combine even-odd, which gives holes and islands.
#pragma once

#include <vector>

#include "core/region/outline_index.h"
#include "core/region/region.h"

namespace sfc {

using Ring = std::vector<LonLat>;

// Edges are part of the polygon. A cell that an edge runs through is crossing, even if there is
// polygon on both sides of that edge.
class Polygon final : public Region {
  public:
    // Throws if there is no ring, if one has fewer than three distinct vertices, or for what
    // Outline refuses. A ring may repeat its first vertex at its end.
    Polygon(std::vector<Ring> rings, EdgeKind kind);

    // The index calls back into this object.
    Polygon(const Polygon&) = delete;
    Polygon& operator=(const Polygon&) = delete;

    Placement relate(Cell cell, Rigor rigor) const override { return index_.relate(cell, rigor); }
    Cap bound() const override { return index_.bound(); }

    std::size_t memory_used() const { return sizeof(*this) + index_.memory_used(); }

  private:
    Placement judge(Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor rigor);

    mutable OutlineIndex index_;
    Windings windings_;  // scratch space for judge()
};

}  // namespace sfc
