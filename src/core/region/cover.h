// A region as cells, or as key ranges.
#pragma once

#include <optional>
#include <vector>

#include "core/region/region.h"

namespace sfc {

inline constexpr int kMaxCoverSize = 1'000'000;

// Cells in curve order that touch the region and together hold it. There are at most `max_cells`,
// unless the region touches more roots than that. Throws unless 1 <= max_cells <= kMaxCoverSize.
std::vector<Cell> cover(const Region& region, int max_cells);

// At most `max_ranges` ranges in curve order, from leaf to leaf, that hold every leaf that touches
// the region. Throws unless 1 <= max_ranges <= kMaxCoverSize.
std::vector<KeyRange> cover_ranges(const Region& region, int max_ranges);

// Every cell of one level that touches a region, in curve order, in constant memory.
class Fill {
  public:
    // `region` must outlive this. Throws if the level is not valid.
    Fill(const Region& region, int level);

    std::optional<Cell> next();

  private:
    struct Item {
        Cell cell;
        bool is_inside;
    };

    const Region& region_;
    int level_;
    std::vector<Item> pending_;
};

}  // namespace sfc
