// A cell's key and its place in the hierarchy. docs/cell-format.md defines the format.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace sfc {

// From the top: a zero bit, four bits of root, the path digits, a one bit, zeros.
using Key = std::uint64_t;

inline constexpr int kRootCount = 12;
inline constexpr int kLeafLevel = 58;
inline constexpr int kRootShift = kLeafLevel + 1;

// Both ends are included.
struct KeyRange {
    Key first;
    Key last;

    constexpr bool contains(Key key) const { return first <= key && key <= last; }
    constexpr bool contains(KeyRange r) const { return first <= r.first && r.last <= last; }
    constexpr bool overlaps(KeyRange r) const { return first <= r.last && r.first <= last; }
};

inline constexpr KeyRange kAllKeys = {1, (Key{kRootCount} << kRootShift) - 1};

// Throws unless `level` is 0 to 58.
void check_level(int level);

class Cell {
  public:
    Cell() = default;

    // `key` must be valid; from_key() checks.
    constexpr explicit Cell(Key key) : key_(key) {}

    static constexpr bool is_key(Key key) { return kAllKeys.contains(key) && key << 5 != 0; }
    static Cell from_key(std::int64_t key);

    // The cell at `index` along the curve, counted from 0, among those of `level`.
    static constexpr Cell at(int level, std::uint64_t index) {
        return Cell((2 * index + 1) << (kLeafLevel - level));
    }

    constexpr Key key() const { return key_; }
    constexpr int level() const { return kLeafLevel - __builtin_ctzll(key_); }
    constexpr bool is_leaf() const { return (key_ & 1) != 0; }
    constexpr int root() const { return static_cast<int>(key_ >> kRootShift); }
    constexpr std::uint64_t index() const { return key_ >> (kRootShift - level()); }

    // The keys of this cell and of its descendants, and no others. Its own lies between the
    // ranges of its two children, so the keys of its ancestors lie outside.
    constexpr KeyRange range() const { return {key_ - (low_bit() - 1), key_ + (low_bit() - 1)}; }
    constexpr bool contains(Cell other) const { return range().contains(other.key_); }
    constexpr bool overlaps(Cell other) const { return range().overlaps(other.range()); }

    // `level` must not be deeper than this cell's.
    constexpr Cell ancestor(int level) const { return at(level, key_ >> (kRootShift - level)); }
    // Not for roots.
    constexpr Cell parent() const { return ancestor(level() - 1); }
    constexpr Cell sibling() const { return Cell(key_ ^ (low_bit() << 1)); }
    // Not for leaves. `digit` is 0 or 1.
    constexpr Cell child(int digit) const {
        return Cell(digit == 0 ? key_ - low_bit() / 2 : key_ + low_bit() / 2);
    }

    // Steps along the curve, which wraps round.
    constexpr Cell next() const { return at(level(), (index() + 1) % peer_count()); }
    constexpr Cell previous() const {
        return at(level(), (index() + peer_count() - 1) % peer_count());
    }

    friend constexpr bool operator==(Cell a, Cell b) { return a.key_ == b.key_; }
    friend constexpr bool operator!=(Cell a, Cell b) { return a.key_ != b.key_; }
    friend constexpr bool operator<(Cell a, Cell b) { return a.key_ < b.key_; }

  private:
    constexpr Key low_bit() const { return key_ & (~key_ + 1); }
    constexpr std::uint64_t peer_count() const { return std::uint64_t{kRootCount} << level(); }

    Key key_;
};

// The smallest cell that contains both; none across roots.
constexpr std::optional<Cell> common_ancestor(Cell a, Cell b) {
    if (a.root() != b.root()) return std::nullopt;
    const Key differing = (a.range().first ^ b.range().last) | (a.range().last ^ b.range().first);
    return a.ancestor(__builtin_clzll(differing | 1) - 5);
}

// The fewest cells with the same union, in curve order.
std::vector<Cell> compact(std::vector<Cell> cells);

}  // namespace sfc
