#include "core/search/range_set.h"

#include <algorithm>

namespace sfc {

std::size_t RangeSet::find(Key key) const {
    return std::partition_point(ranges_.begin(), ranges_.end(),
                                [key](KeyRange range) { return range.last < key; }) -
           ranges_.begin();
}

void RangeSet::add(KeyRange range) {
    auto after = ranges_.begin() + static_cast<std::ptrdiff_t>(find(range.first));
    if (after != ranges_.end() && after->first == range.last + 1) {
        range.last = after->last;
        after = ranges_.erase(after);
    }
    if (after != ranges_.begin() && std::prev(after)->last + 1 == range.first) {
        std::prev(after)->last = range.last;
    } else {
        ranges_.insert(after, range);
    }
}

bool RangeSet::contains(KeyRange range) const {
    const std::size_t i = find(range.first);
    return i < ranges_.size() && ranges_[i].contains(range);
}

bool RangeSet::overlaps(KeyRange range) const {
    const std::size_t i = find(range.first);
    return i < ranges_.size() && ranges_[i].overlaps(range);
}

KeyRange RangeSet::gap_around(Key key) const {
    const std::size_t i = find(key);
    return {i > 0 ? ranges_[i - 1].last + 1 : kAllKeys.first,
            i < ranges_.size() ? ranges_[i].first - 1 : kAllKeys.last};
}

}  // namespace sfc
