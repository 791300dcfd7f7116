// How a search talks to the index. A search never reads anything itself: it names the keys that
// it wants next, and its driver hands it a page of them.
#pragma once

#include <cstdint>
#include <optional>

#include "core/search/prefix.h"

namespace sfc {

inline constexpr std::uint32_t kWholePage = 1 << 15;

// Asks for the page that `probe` belongs on, and its keys within `wanted`.
struct PageRequest {
    Key probe;
    KeyRange wanted;  // holds the probe

    // The page may be cut short after about so many keys on each side of the probe.
    std::uint32_t enough = kWholePage;
};

struct KeyPage {
    const Key* keys = nullptr;  // ascending, with one for each row
    std::uint32_t count = 0;

    // The page has all the keys in this range, which holds the probe and is within what was
    // wanted. The one exception is a key with more rows than fit: the rest are on further pages,
    // which hold only that key.
    KeyRange covered{};
    std::optional<Key> unfinished;

    // How wide a range the whole page of the index spans; it tells how dense the keys are here.
    Key span = 0;

    // For the nearest search: how many entries of its queue refer to this page.
    int users = 0;
};

// The position of the first key that is not below `key`, from `begin` to `end`.
inline std::uint32_t first_at_least(const Key* keys, std::uint32_t begin, std::uint32_t end,
                                    Key key) {
    if (begin == end) return begin;
    // Halving without a branch: the comparisons cannot be predicted.
    for (std::uint32_t size = end - begin; size > 1; size -= size / 2) {
        begin += keys[begin + size / 2 - 1] < key ? size / 2 : 0;
    }
    return begin + (keys[begin] < key ? 1 : 0);
}

}  // namespace sfc
