// A part of the sphere, known by one question: do the points of this cell lie in it? The verdict is
// no for a cell outside it, maybe for one that crosses its border, and yes for one inside.
#pragma once

#include <cstdint>

#include "core/cell/cell.h"
#include "core/cell/center_distances.h"
#include "core/search/condition.h"
#include "core/sphere/arc.h"

namespace sfc {

enum class Rigor : std::uint8_t {
    // The answer of the SQL operators. Regions are closed and reach kTolerance past their border.
    kExact,
    // kNo and kYes only if the exact answer is the same for every descendant, whatever
    // the rounding. This is what lets a search skip or accept keys without testing them.
    kCautious,
};

// How far from a region a cell may lie and still touch it, in radians.
constexpr double touch_margin(Rigor rigor) {
    return rigor == Rigor::kExact ? kTolerance : 2 * kTolerance;
}

// How far a cell may stick out of a region and still be inside, in radians.
constexpr double inside_margin(Rigor rigor) {
    return rigor == Rigor::kExact ? kTolerance : kTolerance / 2;
}

class Region {
  public:
    virtual ~Region() = default;

    virtual Verdict judge(Cell cell, Rigor rigor) const = 0;

    // The exact verdicts on 1 to kKeyBatch cells.
    virtual void judge_all(const Key* keys, std::size_t count, Verdict* verdicts) const {
        for (std::size_t i = 0; i < count; ++i) verdicts[i] = judge(Cell(keys[i]), Rigor::kExact);
    }

    // Holds the region, but for rounding.
    virtual Cap bound() const = 0;
};

}  // namespace sfc
