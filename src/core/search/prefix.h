// Keys that nest as ranges. This is all that the searches know of what a key means.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/support/interrupt.h"

namespace sfc {

// From the top: five bits of root, one digit for each level of a binary tree, a one bit, zeros.
using Key = std::uint64_t;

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

// No key is zero or has the last root, so one can always step past either end of a range.
inline constexpr KeyRange kAllKeys = {1, (Key{31} << kRootShift) - 1};

// Stands for a null key.
inline constexpr Key kNullKey = 0;

// The arithmetic of the tree, for the class `Self` that derives from this.
template <typename Self>
class TreeKey {
  public:
    TreeKey() = default;
    constexpr explicit TreeKey(Key key) : key_(key) {}

    // The one at `index` in key order, counted from 0, among those of `level`.
    static constexpr Self at(int level, std::uint64_t index) {
        return Self((2 * index + 1) << (kLeafLevel - level));
    }

    constexpr Key key() const { return key_; }
    constexpr int level() const { return kLeafLevel - __builtin_ctzll(key_); }
    constexpr bool is_leaf() const { return (key_ & 1) != 0; }
    constexpr int root() const { return static_cast<int>(key_ >> kRootShift); }
    constexpr std::uint64_t index() const { return key_ >> (kRootShift - level()); }

    // Its own key and those of its descendants, and no others. Its own lies between the ranges of
    // its two children, so the keys of its ancestors lie outside.
    constexpr KeyRange range() const { return {key_ - (low_bit() - 1), key_ + (low_bit() - 1)}; }
    constexpr bool contains(Self other) const { return range().contains(other.key()); }
    constexpr bool overlaps(Self other) const { return range().overlaps(other.range()); }

    // `level` must not be deeper than its own.
    constexpr Self ancestor(int level) const { return at(level, key_ >> (kRootShift - level)); }
    // Not for roots.
    constexpr Self parent() const { return ancestor(level() - 1); }
    constexpr Self sibling() const { return Self(key_ ^ (low_bit() << 1)); }
    // Not for leaves. `digit` is 0 or 1.
    constexpr Self child(int digit) const {
        return Self(digit == 0 ? key_ - low_bit() / 2 : key_ + low_bit() / 2);
    }

    friend constexpr bool operator==(Self a, Self b) { return a.key() == b.key(); }
    friend constexpr bool operator!=(Self a, Self b) { return a.key() != b.key(); }
    friend constexpr bool operator<(Self a, Self b) { return a.key() < b.key(); }

  private:
    constexpr Key low_bit() const { return key_ & (~key_ + 1); }

    Key key_;
};

// A node of the tree: all keys that start with the same bits.
class Prefix : public TreeKey<Prefix> {
  public:
    using TreeKey::TreeKey;
};

// The deepest that contains both; none across roots.
template <typename Node>
constexpr std::optional<Node> common_ancestor(Node a, Node b) {
    if (a.root() != b.root()) return std::nullopt;
    const Key differing = (a.range().first ^ b.range().last) | (a.range().last ^ b.range().first);
    return a.ancestor(__builtin_clzll(differing | 1) - 5);
}

// The fewest nodes with the same leaves, in key order.
template <typename Node>
std::vector<Node> compact(std::vector<Node> nodes) {
    std::size_t step = 0;
    std::sort(nodes.begin(), nodes.end(), [&step](Node a, Node b) {
        check_interrupt(step++);
        return a < b;
    });
    std::vector<Node> kept;
    kept.reserve(nodes.size());
    for (Node node : nodes) {
        check_interrupt(step++);
        if (!kept.empty() && kept.back().contains(node)) continue;
        while (!kept.empty() && node.contains(kept.back())) kept.pop_back();
        while (!kept.empty() && node.level() > 0 && kept.back() == node.sibling()) {
            kept.pop_back();
            node = node.parent();
        }
        kept.push_back(node);
    }
    return kept;
}

}  // namespace sfc
