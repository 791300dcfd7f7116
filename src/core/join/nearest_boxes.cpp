#include "core/join/nearest_boxes.h"

#include <cfloat>
#include <cstring>

#include "core/support/interrupt.h"

namespace sfc {
namespace {

// The gap of a child that has been visited, or that does not exist.
constexpr float kGone = INFINITY;

// More than the relative error of a length that is computed in floats.
constexpr double kFloatError = 4 * FLT_EPSILON;

// A square that is very small has few digits.
double gap_from_square(float squared) {
    return squared < FLT_MIN / FLT_EPSILON ? 0 : std::sqrt(double{squared}) * (1 - kFloatError);
}

}  // namespace

void NearestBoxes::start(const BoxTree& tree, const FloatBox& from) {
    tree_ = &tree;
    from_ = from;
    opened_.clear();
    queue_.clear();
    push(open(0, 0));
}

std::optional<double> NearestBoxes::least_gap() const {
    return queue_.empty() ? std::nullopt : std::optional(gap_from_square(queue_.front().gap));
}

NearestBoxes::Entry NearestBoxes::open(std::uint32_t level, std::uint32_t node) {
    using Lanes = BoxTree::Lanes;
    const BoxTree::Node& boxes = tree_->levels_[level][node];
    std::array<Lanes, 2> gaps = {};
    for (std::size_t half = 0; half < gaps.size(); ++half) {
        for (std::size_t i = 0; i < tree_->axis_count_; ++i) {
            const Lanes before = boxes.axes[i].low[half] - from_.high[i];
            const Lanes after = from_.low[i] - boxes.axes[i].high[half];
            const Lanes gap = before > after ? before : after;
            gaps[half] += gap > 0 ? gap * gap : Lanes{};
        }
        const Lanes finite = gaps[half] < FLT_MAX ? gaps[half] : Lanes{} + FLT_MAX;
        gaps[half] = boxes.axes[0].low[half] <= FLT_MAX ? finite : Lanes{} + kGone;
    }
    Opened& added = opened_.emplace_back(Opened{{}, level, node});
    std::memcpy(added.gaps.data(), gaps.data(), sizeof(gaps));
    return nearest_of(opened_.size() - 1);
}

// A gap is never negative, so it sorts as its bits do. The child's number takes the place of the
// last three, which only rounds it down.
NearestBoxes::Entry NearestBoxes::nearest_of(std::uint32_t opened) {
    std::array<std::uint32_t, BoxTree::kFanOut> bits;
    std::memcpy(bits.data(), opened_[opened].gaps.data(), sizeof(bits));
    std::uint32_t least = UINT32_MAX;
    for (std::uint32_t i = 0; i < bits.size(); ++i) least = std::min(least, (bits[i] & ~7U) | i);
    Entry entry = {0, opened, least & 7};
    least &= ~7U;
    std::memcpy(&entry.gap, &least, sizeof(least));
    opened_[opened].gaps[entry.child] = kGone;
    return entry;
}

void NearestBoxes::push(Entry entry) {
    if (entry.gap == kGone) return;
    queue_.push_back(entry);
    std::push_heap(queue_.begin(), queue_.end());
}

NearestBoxes::Found NearestBoxes::take() {
    const auto pop = [this] {
        std::pop_heap(queue_.begin(), queue_.end());
        const Entry entry = queue_.back();
        queue_.pop_back();
        return entry;
    };
    Entry entry = pop();
    for (std::size_t step = 1;; ++step) {
        check_interrupt(step);
        const std::uint32_t level = opened_[entry.opened].level;
        const std::uint32_t node = opened_[entry.opened].node;
        const std::uint32_t child = node * BoxTree::kFanOut + entry.child;
        push(nearest_of(entry.opened));
        if (level + 1 == tree_->levels_.size()) {
            FloatBox both = tree_->levels_[level][node].get(entry.child);
            both.join(from_);
            const auto side = [&](std::size_t i) { return double{both.high[i]} - both.low[i]; };
            return {tree_->places_[child], gap_from_square(entry.gap),
                    length({side(0), side(1), side(2)})};
        }
        // The way down is mostly the nearest of all, and then needs no queue.
        entry = open(level + 1, child);
        if (!queue_.empty() && entry < queue_.front()) {
            push(entry);
            entry = pop();
        }
    }
}

}  // namespace sfc
