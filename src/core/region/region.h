// A part of the sphere, known by one question: is this cell outside, crossing or inside?
#pragma once

#include <cstdint>

#include "core/cell/cell.h"
#include "core/cell/center_distances.h"
#include "core/sphere/arc.h"

namespace sfc {

enum class Placement : std::uint8_t { kOutside, kCrossing, kInside };

enum class Rigor : std::uint8_t {
    // The answer of the SQL operators. Regions are closed and reach kTolerance past their border.
    kExact,
    // kOutside and kInside only if the exact answer is the same for every descendant, whatever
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

    virtual Placement relate(Cell cell, Rigor rigor) const = 0;

    // The exact placement of 1 to kKeyBatch cells.
    virtual void relate_all(const Key* keys, std::size_t count, Placement* placements) const {
        for (std::size_t i = 0; i < count; ++i)
            placements[i] = relate(Cell(keys[i]), Rigor::kExact);
    }

    // Holds the region, but for rounding.
    virtual Cap bound() const = 0;
};

}  // namespace sfc
