// A set of keys, held as sorted ranges.
#pragma once

#include <vector>

#include "core/search/prefix.h"

namespace sfc {

class RangeSet {
  public:
    void clear() { ranges_.clear(); }

    // `range` must not overlap the set.
    void add(KeyRange range);

    bool contains(KeyRange range) const;
    bool overlaps(KeyRange range) const;

    // The longest range around `key` that is not in the set. `key` must not be in it.
    KeyRange gap_around(Key key) const;

  private:
    // The position of the first range that does not end below `key`.
    std::size_t find(Key key) const;

    std::vector<KeyRange> ranges_;  // neither overlapping nor adjacent
};

}  // namespace sfc
