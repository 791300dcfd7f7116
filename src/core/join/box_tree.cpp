#include "core/join/box_tree.h"

#include <cfloat>

#include "core/support/interrupt.h"

namespace sfc {
namespace {

struct Item {
    std::array<float, 3> center;
    std::uint32_t place;
};

// A sample is enough to tell, and a few boxes far out then seldom decide it.
std::size_t widest_axis(const Item* first, const Item* end) {
    constexpr std::ptrdiff_t kSamples = 16;
    const std::ptrdiff_t step = (end - first) / kSamples + 1;
    FloatBox bounds = {first->center, first->center};
    for (std::ptrdiff_t i = step; i < end - first; i += step)
        bounds.join({first[i].center, first[i].center});
    const auto width = [&](std::size_t axis) { return bounds.high[axis] - bounds.low[axis]; };
    const std::size_t axis = width(1) > width(0) ? 1 : 0;
    return width(2) > width(axis) ? 2 : axis;
}

// Halves the items again and again across their widest axis, always between whole subtrees.
void arrange(Item* first, Item* end) {
    const auto count = static_cast<std::size_t>(end - first);
    if (count <= BoxTree::kFanOut) return;
    check_interrupt();
    std::size_t subtree = 1;
    while (subtree * BoxTree::kFanOut < count) subtree *= BoxTree::kFanOut;
    Item* middle = first + (count + subtree - 1) / subtree / 2 * subtree;
    std::nth_element(first, middle, end,
                     [axis = widest_axis(first, end)](const Item& a, const Item& b) {
                         return a.center[axis] < b.center[axis];
                     });
    arrange(first, middle);
    arrange(middle, end);
}

}  // namespace

FloatBox FloatBox::round(const SpaceBox& box) {
    const auto beyond = [](double side, double outwards) {
        const double moved = side + outwards * (std::abs(side) * 2 * FLT_EPSILON + FLT_MIN);
        return static_cast<float>(std::clamp<double>(moved, -FLT_MAX, FLT_MAX));
    };
    return {{beyond(box.low.x, -1), beyond(box.low.y, -1), beyond(box.low.z, -1)},
            {beyond(box.high.x, 1), beyond(box.high.y, 1), beyond(box.high.z, 1)}};
}

Vec3 FloatBox::center() const {
    return (Vec3{low[0], low[1], low[2]} + Vec3{high[0], high[1], high[2]}) * 0.5;
}

void FloatBox::join(const FloatBox& other) {
    for (std::size_t axis = 0; axis < low.size(); ++axis) {
        low[axis] = std::min(low[axis], other.low[axis]);
        high[axis] = std::max(high[axis], other.high[axis]);
    }
}

void BoxTree::Node::set(std::uint32_t child, const FloatBox& box) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        axes[axis].low[child / 4][child % 4] = box.low[axis];
        axes[axis].high[child / 4][child % 4] = box.high[axis];
    }
}

FloatBox BoxTree::Node::get(std::uint32_t child) const {
    FloatBox box = {};
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        box.low[axis] = axes[axis].low[child / 4][child % 4];
        box.high[axis] = axes[axis].high[child / 4][child % 4];
    }
    return box;
}

void BoxTree::pack(const std::vector<FloatBox>& boxes, bool is_flat) {
    constexpr FloatBox kNoBox = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    clear();
    axis_count_ = is_flat ? 2 : 3;
    std::vector<Item> items(boxes.size());
    for (std::uint32_t i = 0; i < items.size(); ++i) {
        const auto [x, y, z] = boxes[i].center();
        items[i] = {
            {static_cast<float>(x), static_cast<float>(y), is_flat ? 0 : static_cast<float>(z)}, i};
    }
    arrange(items.data(), items.data() + items.size());
    places_.reserve(items.size());
    for (const Item& item : items) places_.push_back(item.place);

    std::vector<FloatBox> below;  // round each node of the level that was made last
    for (std::size_t count = items.size(); levels_.empty() || count > 1; count = below.size()) {
        std::vector<Node> nodes(std::max<std::size_t>((count + kFanOut - 1) / kFanOut, 1));
        std::vector<FloatBox> above(nodes.size(), kNoBox);
        for (std::size_t i = 0; i < nodes.size() * kFanOut; ++i) {
            check_interrupt(i);
            const FloatBox& box = i >= count        ? kNoBox
                                  : levels_.empty() ? boxes[places_[i]]
                                                    : below[i];
            nodes[i / kFanOut].set(i % kFanOut, box);
            above[i / kFanOut].join(box);
        }
        levels_.insert(levels_.begin(), std::move(nodes));
        below = std::move(above);
    }
}

void BoxTree::Search::start(const BoxTree& tree, const FloatBox& box) {
    tree_ = &tree;
    box_ = box;
    depth_ = 0;
    enter(0);
}

inline void BoxTree::Search::enter(std::uint32_t node) {
    using Bits = decltype(Lanes() < Lanes());
    Bits first = {1, 2, 4, 8};
    Bits second = {16, 32, 64, 128};
    for (std::size_t i = 0; i < tree_->axis_count_; ++i) {
        const Node::Axis& axis = tree_->levels_[depth_][node].axes[i];
        first &= (axis.low[0] <= box_.high[i]) & (axis.high[0] >= box_.low[i]);
        second &= (axis.low[1] <= box_.high[i]) & (axis.high[1] >= box_.low[i]);
    }
    const Bits all = first | second;
    const auto children = static_cast<std::uint32_t>(all[0] | all[1] | all[2] | all[3]);
    path_[depth_] = {node, children};
    depth_ += children != 0 ? 1 : 0;
}

std::optional<std::uint32_t> BoxTree::Search::next() {
    while (depth_ > 0) {
        Step& step = path_[depth_ - 1];
        if (step.children == 0) {
            --depth_;
            continue;
        }
        const std::uint32_t child = step.node * kFanOut + __builtin_ctz(step.children);
        step.children &= step.children - 1;
        if (depth_ == tree_->levels_.size()) return tree_->places_[child];
        enter(child);
    }
    return std::nullopt;
}

}  // namespace sfc
