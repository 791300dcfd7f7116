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

    Verdict judge(Cell cell, Rigor rigor) const override {
        const Verdict outer = outer_.judge(cell, rigor);
        if (outer != Verdict::kYes) return outer;
        return inner_ && inner_->judge(cell, rigor) == Verdict::kYes ? outer : Verdict::kMaybe;
    }

    void judge_all(const Key* keys, std::size_t count, Verdict* verdicts) const override {
        std::array<Verdict, kKeyBatch> inner = {};
        if (inner_) inner_->judge_all(keys, count, inner.data());
        outer_.judge_all(keys, count, verdicts);
        for (std::size_t i = 0; i < count; ++i)
            verdicts[i] = std::min(verdicts[i], std::max(inner[i], Verdict::kMaybe));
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

    Verdict judge(Cell cell, Rigor rigor) const override { return index_.judge(cell, rigor); }
    Cap bound() const override { return index_.bound(); }

    // In bytes, roughly. It grows as cells are asked about.
    std::size_t memory_used() const { return index_.memory_used(); }

  private:
    Verdict judge(Cell cell, const OutlineIndex::Vicinity& vicinity);
    Verdict judge_by_windings() const;

    Widths widths_;
    std::vector<std::int32_t> shells_;  // for each part, the number of its shell
    mutable OutlineIndex index_;
    Windings windings_;  // scratch space for judge()
};

// Each ring is tagged with its number among the parts.
Outline outline_of(const Shape& shape);

}  // namespace sfc
