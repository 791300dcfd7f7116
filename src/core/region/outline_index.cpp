#include "core/region/outline_index.h"

#include <utility>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Testing this many edges is as quick as another step down the tree.
constexpr std::size_t kFewEdges = 6;

// Splitting makes about as many passes over a node's edges as this many questions do.
constexpr int kQuestionsPerSplit = 2;

// Past this, the tree stops growing and questions just take longer.
constexpr std::size_t kBaseBudget = std::size_t{16} << 20;
constexpr std::size_t kBudgetPerEdge = 128;

// Reaches past the sharpest corner of a cell whose sides have moved out by touch_margin().
constexpr Arc kPadding = Arc::tiny(16 * kTolerance);

}  // namespace

OutlineIndex::OutlineIndex(Outline outline, Arc reach, Judge judge)
    : outline_(std::move(outline)),
      reach_(reach + kPadding),
      judge_(std::move(judge)),
      bound_{outline_.bound().center, outline_.bound().radius + reach_},
      enclosing_(enclosing_cell(bound_)) {}

Verdict OutlineIndex::judge(Cell cell, Rigor rigor) {
    if (enclosing_ && !enclosing_->contains(cell)) {
        return cell.contains(*enclosing_) ? Verdict::kMaybe : Verdict::kNo;
    }
    Node*& top = tops_[cell.root()];
    if (top == nullptr) {
        top = make_node(enclosing_.value_or(cell.ancestor(0)), outline_.edges(), outline_.origin());
    }
    for (Node* node = top;; node = node->children[cell < node->cell ? 0 : 1]) {
        if (node->cautious != Verdict::kMaybe) return node->cautious;
        if (node->cell == cell) return rigor == Rigor::kExact ? node->exact : node->cautious;
        if (node->children[0] != nullptr) continue;
        // Callers take a question to be quick, and check for interrupts only once in thousands.
        if (node->vicinity.edges.size() > kFewEdges) check_interrupt();
        if (!is_worth_splitting(*node)) return judge_(cell, node->vicinity, rigor);
        split(*node);
    }
}

bool OutlineIndex::is_worth_splitting(Node& node) const {
    return node.vicinity.edges.size() > kFewEdges &&
           bytes_used_ < kBaseBudget + kBudgetPerEdge * outline_.edges().size() &&
           ++node.questions > kQuestionsPerSplit;
}

void OutlineIndex::split(Node& node) {
    Vicinity& vicinity = node.vicinity;
    node.children = {make_node(node.cell.child(0), vicinity.edges, vicinity.landmark),
                     make_node(node.cell.child(1), vicinity.edges, vicinity.landmark)};
    bytes_used_ -= vicinity.edges.size() * sizeof(Outline::EdgeId);
    vicinity.edges = Outline::EdgeList();
}

OutlineIndex::Node* OutlineIndex::make_node(Cell cell, const Outline::EdgeList& candidates,
                                            const Landmark& from) {
    const Triangle t = triangle_of(cell);
    const Sides sides(t);
    const Vec3 center = center_of(cell);
    const Arc size = cell_radius(cell.level());
    const double laxity = size.half_tangent() / 4;
    // Moving the sides out suits a short reach; for a long one it leaves far too wide corners.
    const bool is_wide = reach_.half_tangent() > laxity;

    Vicinity vicinity;
    std::size_t step = 0;
    for (const Outline::EdgeId id : candidates) {
        check_interrupt(step++);
        const Edge edge = outline_.edge(id);
        if (is_wide ? edge.comes_within(center, size + reach_, laxity)
                    : edge.meets(sides, 2 * reach_.half_tangent(), laxity)) {
            vicinity.edges.push_back(id);
        }
    }
    vicinity.edges.shrink_to_fit();
    vicinity.landmark.point = outline_.clear_point_in(t, vicinity.edges);
    outline_.find_windings(from, vicinity.landmark.point, candidates, vicinity.landmark.windings);

    const Verdict cautious = judge_(cell, vicinity, Rigor::kCautious);
    const Verdict exact =
        cautious == Verdict::kMaybe ? judge_(cell, vicinity, Rigor::kExact) : cautious;
    if (cautious != Verdict::kMaybe) vicinity = {};
    bytes_used_ += sizeof(Node) + vicinity.edges.size() * sizeof(Outline::EdgeId) +
                   vicinity.landmark.windings.entries().size() * sizeof(Windings::Entry);
    return &nodes_.emplace_back(Node{cell, std::move(vicinity), exact, cautious});
}

}  // namespace sfc
