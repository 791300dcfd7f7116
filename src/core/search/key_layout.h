// Which keys an index may hold.
#pragma once

#include <optional>

#include "core/search/prefix.h"
#include "core/support/span.h"

namespace sfc {

// The level of every key in an index, if they are known to share one.
using KeyLevel = std::optional<int>;

struct KeyLayout {
    static constexpr std::size_t kMostSections = 32;

    // The roots of the main section.
    int first_root;
    int root_count;

    KeyLevel level;

    // Further sections, each of which is searched by itself: those of larger shapes, say. They
    // ascend, lie after the main one, and hold only leaves.
    Span<const Prefix> others = {};

    bool is_main_empty = false;

    constexpr Prefix root(int i) const { return Prefix::at(0, first_root + i); }
    constexpr KeyRange main_keys() const {
        return {root(0).range().first, root(root_count - 1).range().last};
    }
};

}  // namespace sfc
