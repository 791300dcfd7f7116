// Finds the edges of an outline that matter to a cell, so that no test walks them all.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>

#include "core/region/region.h"
#include "core/sphere/outline.h"

namespace sfc {

// A tree of cells, each with the edges near it and a landmark in it. It grows where it is asked:
// a node splits once questions have cost about as much as splitting would.
class OutlineIndex {
  public:
    // All that is needed to judge a cell inside one node of the tree.
    struct Vicinity {
        Outline::EdgeList edges;  // every edge within reach of the node
        Landmark landmark;
    };

    // The verdict on a cell, of whatever region the outline stands for.
    using Judge = std::function<Verdict(Cell, const Vicinity&, Rigor)>;

    // `judge` may look at edges up to `reach` from the cell. Cells farther than that from the
    // outline's bound are outside.
    OutlineIndex(Outline outline, Arc reach, Judge judge);

    const Outline& outline() const { return outline_; }
    const Cap& bound() const { return bound_; }

    Verdict judge(Cell cell, Rigor rigor);

    // In bytes, roughly.
    std::size_t memory_used() const {
        return bytes_used_ +
               outline_.edges().size() * (sizeof(Vertex) + 2 * sizeof(Outline::EdgeId));
    }

  private:
    struct Node {
        Cell cell;
        Vicinity vicinity;  // gives up its edges when the node splits
        Verdict exact;
        Verdict cautious;
        int questions = 0;
        std::array<Node*, 2> children = {};
    };

    Node* make_node(Cell cell, const Outline::EdgeList& candidates, const Landmark& from);
    bool is_worth_splitting(Node& node) const;
    void split(Node& node);

    Outline outline_;
    Arc reach_;
    Judge judge_;
    Cap bound_;
    std::optional<Cell> enclosing_;
    std::array<Node*, kRootCount> tops_ = {};  // by root; just one if there is an enclosing cell
    std::deque<Node> nodes_;
    std::size_t bytes_used_ = 0;
};

}  // namespace sfc
