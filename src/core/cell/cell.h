// A cell's key and its place in the hierarchy. docs/cell-format.md defines the format.
#pragma once

#include <cstdint>

#include "core/search/key_layout.h"

namespace sfc {

inline constexpr int kRootCount = 12;

// Of an index of cells.
constexpr KeyLayout cell_layout(KeyLevel level = std::nullopt) { return {0, kRootCount, level}; }

inline constexpr KeyRange kCellKeys = cell_layout().main_keys();

// Throws unless `level` is 0 to 58.
void check_level(int level);

// Key order is the order along the curve.
class Cell : public TreeKey<Cell> {
  public:
    // The key must be valid; from_key() checks.
    using TreeKey::TreeKey;
    constexpr explicit Cell(Prefix prefix) : TreeKey(prefix.key()) {}

    static constexpr bool is_key(Key key) { return kCellKeys.contains(key) && key << 5 != 0; }
    static Cell from_key(std::int64_t key);

    constexpr Prefix prefix() const { return Prefix(key()); }

    // Steps along the curve, which wraps round.
    constexpr Cell next() const { return at(level(), (index() + 1) % peer_count()); }
    constexpr Cell previous() const {
        return at(level(), (index() + peer_count() - 1) % peer_count());
    }

  private:
    constexpr std::uint64_t peer_count() const { return std::uint64_t{kRootCount} << level(); }
};

}  // namespace sfc
