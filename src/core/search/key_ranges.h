// A condition as a few prefixes or key ranges, for those who cannot search page by page.
#pragma once

#include <vector>

#include "core/search/condition.h"

namespace sfc {

// Closing gaps gives tighter ranges from more prefixes than there will be ranges.
inline constexpr std::size_t kPrefixesPerRange = 4;

// Prefixes in key order that hold every leaf that may match. There are at most `budget`, unless
// the matches lie in more roots or sections than that.
std::vector<Prefix> matching_prefixes(const Condition& condition, const KeyLayout& layout,
                                      std::size_t budget);

// At most `max_ranges` ranges in key order that hold every key that may match.
std::vector<KeyRange> matching_ranges(const Condition& condition, const KeyLayout& layout,
                                      int max_ranges);

// Joins sorted, disjoint ranges that have no leaf between them, then closes the smallest gaps.
std::vector<KeyRange> join_ranges(const std::vector<KeyRange>& ranges, std::size_t max_ranges);

// False only if no key in `range` can match.
bool may_match_within(const Condition& condition, const KeyLayout& layout, KeyRange range);

}  // namespace sfc
