// The work that a scan has done over all its rescans, for EXPLAIN ANALYZE.
#pragma once

#include <array>
#include <cstdint>

namespace sfc::pg {

enum Counter : std::uint8_t {
    kRangesRead,  // stretches of the index, each found by one seek
    kLeafPagesRead,
    kKeysRead,
    kKeysAccepted,
    kHeapFetches,  // only in a scan that is index-only, or counts
    kRowsRechecked,
    kRowsRemovedByRecheck,
    kPagesReadAhead,
    kEntriesMarkedDead,
    kCounterCount,
};

using Counters = std::array<std::uint64_t, kCounterCount>;

}  // namespace sfc::pg
