// Checks of the names and levels that users give.
#pragma once

#include <string>
#include <string_view>

#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc::orderings {

// The item whose name_of(item) is `name`, in any letter case. `kind` says what the items are.
template <typename Items, typename NameOf>
const auto& find_named(const Items& items, NameOf name_of, const char* kind,
                       std::string_view name) {
    const std::string_view wanted = trim(name);
    for (const auto& item : items) {
        if (equal_ignoring_case(name_of(item), wanted)) return item;
    }
    std::string known;
    for (const auto& item : items) known.append(known.empty() ? "" : ", ").append(name_of(item));
    throw Error(Fault::kInvalidValue, std::string("unknown ") + kind + " " + quote(name),
                std::string("The known ") + kind + "s are " + known + ".");
}

[[noreturn]] inline void reject_level(int level, int deepest, std::string_view name) {
    throw Error(Fault::kOutOfRange, "level " + std::to_string(level) + " is out of range",
                "Level must be between 0 and " + std::to_string(deepest) + " for " +
                    std::string(name) + ".");
}

inline void check_level(int level, int deepest, std::string_view name) {
    if (level < 0 || level > deepest) reject_level(level, deepest, name);
}

}  // namespace sfc::orderings
