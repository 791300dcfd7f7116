// Regions that stand in for a test that only other software can make exactly. Outside means that
// no point of the cell passes that test, inside that every point does, and crossing is the doubt.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "core/region/outline_index.h"
#include "core/region/region.h"
#include "core/shape/shape.h"

namespace sfc {

// A test that holds everywhere in one region, if any, and nowhere outside another.
template <typename Part>
class LossyRegion final : public Region {
  public:
    LossyRegion(const std::optional<Part>& inner, const Part& outer)
        : inner_(inner), outer_(outer) {}

    Placement relate(Cell cell, Rigor rigor) const override {
        const Placement outer = outer_.relate(cell, rigor);
        if (outer != Placement::kInside) return outer;
        return inner_ && inner_->relate(cell, rigor) == Placement::kInside ? outer
                                                                           : Placement::kCrossing;
    }

    void relate_all(const Key* keys, std::size_t count, Placement* placements) const override {
        std::array<Placement, kKeyBatch> inner = {};
        if (inner_) inner_->relate_all(keys, count, inner.data());
        outer_.relate_all(keys, count, placements);
        for (std::size_t i = 0; i < count; ++i)
            placements[i] = std::min(placements[i], std::max(inner[i], Placement::kCrossing));
    }

    Cap bound() const override { return outer_.bound(); }

  private:
    std::optional<Part> inner_;
    Part outer_;
};

// A test that holds near a shape of great-circle edges, or within its polygons.
class LossyShape final : public Region {
  public:
    struct Widths {
        Arc inner;   // the test holds this near to any edge or point; zero promises nothing
        Arc outer;   // it fails farther than this from them, outside the polygons
        Arc margin;  // within a polygon, it may fail this near to an edge
        bool holds_within_polygons;
    };

    // Throws what Outline does. Polygons need not be valid: where rings overlap or wind more than
    // once, software disagrees about what is inside, and cells are crossing.
    LossyShape(const Shape& shape, Widths widths);

    // The index calls back into this object.
    LossyShape(const LossyShape&) = delete;
    LossyShape& operator=(const LossyShape&) = delete;

    Placement relate(Cell cell, Rigor rigor) const override { return index_.relate(cell, rigor); }
    Cap bound() const override { return index_.bound(); }

    // In bytes, roughly. It grows as cells are asked about.
    std::size_t memory_used() const { return index_.memory_used(); }

  private:
    Placement judge(Cell cell, const OutlineIndex::Vicinity& vicinity);
    Placement place_by_windings() const;

    Widths widths_;
    std::vector<std::int32_t> shells_;  // for each part, the number of its shell
    mutable OutlineIndex index_;
    Windings windings_;  // scratch space for judge()
};

// Each ring is tagged with its number among the parts.
Outline outline_of(const Shape& shape);

}  // namespace sfc
