// The union of parts, each of whose rings combine even-odd, which gives holes and islands.
#pragma once

#include <vector>

#include "core/region/outline_index.h"
#include "core/region/region.h"

namespace sfc {

using Ring = std::vector<LonLat>;

struct PolygonSpec {
    std::vector<Ring> rings;
    EdgeKind edges;
    std::vector<std::size_t> part_ends =
        {};  // the number of rings up to the end of each part but the last

    // The rings that are added next make a new part.
    void start_part() {
        if (!rings.empty() && (part_ends.empty() || part_ends.back() < rings.size()))
            part_ends.push_back(rings.size());
    }

    // Calls visit(its rings) on each part.
    template <typename Visit>
    void for_each_part(Visit visit) const {
        std::size_t begin = 0;
        for (std::size_t i = 0; i <= part_ends.size(); ++i) {
            const std::size_t end = i < part_ends.size() ? part_ends[i] : rings.size();
            visit(Span<const Ring>{rings.data() + begin, end - begin});
            begin = end;
        }
    }
};

// Edges are part of the polygon. A cell that an edge runs through is crossing, even if there is
// polygon on both sides of that edge, unless another part holds the cell or has the same edge.
class Polygon final : public Region {
  public:
    // Throws if there is no ring, if one has fewer than three distinct vertices, or for what
    // Outline refuses. A ring may repeat its first vertex at its end.
    explicit Polygon(PolygonSpec spec);
    Polygon(std::vector<Ring> rings, EdgeKind kind)
        : Polygon(PolygonSpec{std::move(rings), kind}) {}

    // The index calls back into this object.
    Polygon(const Polygon&) = delete;
    Polygon& operator=(const Polygon&) = delete;

    Verdict judge(Cell cell, Rigor rigor) const override { return index_.judge(cell, rigor); }
    Cap bound() const override { return index_.bound(); }

    std::size_t memory_used() const { return sizeof(*this) + index_.memory_used(); }

  private:
    Verdict judge(Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor rigor);
    bool is_covered(const Triangle& t, const OutlineIndex::Vicinity& vicinity, Rigor rigor);

    mutable OutlineIndex index_;
    Windings windings_;  // scratch space for judge()
};

}  // namespace sfc
