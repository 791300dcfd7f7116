// The "or" of any number of conditions, at a cost that follows those near a key.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "core/search/condition.h"

namespace sfc {

// It keeps a tree of prefixes, each with the parts that may match there. The tree grows only where
// it is asked, and a prefix that has few parts is not divided further.
class Union final : public Condition {
  public:
    explicit Union(const KeyLayout& layout) : layout_(layout) {}

    // It does not own its parts, which are numbered from 0 as they are added.
    void clear();
    void add(const Condition& part);

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Verdict judge_null() const override { return on_null_; }
    Extent extent() const override { return extent_; }
    Extent extent_in(Prefix section) const override;

    struct Part {
        const Condition* condition;
        std::uint32_t number;
        int level;      // of the prefixes that are about as large as it
        KeyRange keys;  // of its extent
    };

    // Every part that may match the key, or else one that is sure to. Valid until clear().
    const std::vector<Part>& parts_near(Key key) const { return node_for(Prefix(key)).parts; }

  private:
    struct Node {
        Prefix prefix;
        std::vector<Part> parts;
        bool is_certain = false;  // its one part matches every key
        bool is_divisible = false;
        std::array<Node*, 2> children{};  // once they are asked for
    };

    const Node& node_for(Prefix prefix) const;
    Node* top_for(Prefix prefix) const;
    Node& make_node(Prefix prefix, const std::vector<Part>& candidates) const;

    KeyLayout layout_;
    Node all_{};  // with each part's extent in the main section
    Extent extent_;
    Verdict on_null_ = Verdict::kNo;
    mutable std::deque<Node> nodes_;
    mutable std::vector<Node*> tops_;  // roots of the main section, and other sections
};

}  // namespace sfc
