// Which keys an index may hold.
#pragma once

#include <optional>

#include "core/search/prefix.h"
#include "core/support/span.h"

namespace sfc {

// The level of every key in an index, if they are known to share one.
using KeyLevel = std::optional<int>;

struct KeyLayout {
    // The roots of the main section. A search can be told where in it to start, and need not look
    // at the rest of it.
    int first_root;
    int root_count;

    KeyLevel level;

    // Further sections, which every search judges from their tops: those of larger shapes, say.
    // They ascend, and lie after the main one.
    Span<const Prefix> others = {};

    constexpr Prefix root(int i) const { return Prefix::at(0, first_root + i); }
    constexpr KeyRange main_keys() const {
        return {root(0).range().first, root(root_count - 1).range().last};
    }
};

}  // namespace sfc
