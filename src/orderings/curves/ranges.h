// From a window to ranges of keys.
#pragma once

#include <functional>
#include <vector>

#include "core/cell/cell.h"
#include "orderings/curves/frame.h"
#include "orderings/labeling.h"

namespace sfc::orderings {

inline constexpr int kMaxRanges = 1000000;

// Throws unless `max_ranges` is positive.
void check_max_ranges(int max_ranges);

// The runs of keys of the cells that hold a lattice point of `window`, in order. If there are more
// than `max_ranges`, the smallest gaps between them are closed, later ones first among equals.
// Takes time in proportion to the depth times the ranges returned. Throws past kMaxRanges.
std::vector<KeyRange> box_ranges(const Subdivision& cells, const Extent& window, int max_ranges);

// The same for a window of any form, which overlap_of(shape) describes. Cells stop being cut, and
// count as inside, once the window's edge crosses more than kCrossingsPerRange * max_ranges
// of them, or more than kMaxCrossings.
inline constexpr int kCrossingsPerRange = 64;
inline constexpr int kMaxCrossings = 100000;
std::vector<KeyRange> cover_ranges(const Subdivision& cells,
                                   const std::function<Overlap(const Shape&)>& overlap_of,
                                   int max_ranges);

}  // namespace sfc::orderings
