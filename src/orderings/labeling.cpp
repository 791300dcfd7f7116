#include "orderings/labeling.h"

#include <algorithm>

namespace sfc::orderings {

bool Extent::contains(const Lattice& point) const {
    for (int axis = 0; axis < 3; ++axis) {
        if (point[axis] < low[axis] || point[axis] > high[axis]) return false;
    }
    return true;
}

Extent extent_of(const Shape& shape) {
    Extent extent = {shape.corners[0], shape.corners[0]};
    for (const Lattice& corner : shape) {
        for (int axis = 0; axis < 3; ++axis) {
            extent.low[axis] = std::min(extent.low[axis], corner[axis]);
            extent.high[axis] = std::max(extent.high[axis], corner[axis]);
        }
    }
    return extent;
}

Lattice corner_sum(const Shape& shape) {
    Lattice sum{};
    for (const Lattice& corner : shape) {
        for (int axis = 0; axis < 3; ++axis) sum[axis] += corner[axis];
    }
    return sum;
}

Lattice center_of(const Shape& shape) {
    const Lattice sum = corner_sum(shape);
    return {sum[0] / shape.size, sum[1] / shape.size, sum[2] / shape.size};
}

Shape Rule::child(const Shape& parent, int digit) const {
    Shape shape;
    shape.size = corner_count_;
    for (int corner = 0; corner < corner_count_; ++corner) {
        const Mean& mean = means_[digit][corner];
        const Lattice& first = parent.corners[mean.of[0]];
        const Lattice& middle = parent.corners[mean.of[1]];
        const Lattice& last = parent.corners[mean.of[mean.count - 1]];
        for (int axis = 0; axis < 3; ++axis) {
            const std::int64_t ends = first[axis] + last[axis];
            shape.corners[corner][axis] = mean.count == 3 ? (ends + middle[axis]) / 3 : ends / 2;
        }
    }
    return shape;
}

std::uint64_t Rule::locate(Shape shape, const Lattice& point, int level) const {
    std::uint64_t path = 0;
    for (int step = 0; step < level; ++step) {
        int digit = 0;
        Shape next = child(shape, digit);
        while (digit + 1 < child_count_ && !extent_of(next).contains(point)) {
            next = child(shape, ++digit);
        }
        shape = next;
        path = path * child_count_ + digit;
    }
    return path;
}

Subdivision& Subdivision::cut(const Rule& rule, int times) {
    for (int i = 0; i < times; ++i) rules_.at(depth_++) = &rule;
    return *this;
}

std::uint64_t Subdivision::cell_count(int step) const {
    std::uint64_t count = 1;
    for (; step < depth_; ++step) count *= rule(step).child_count();
    return count;
}

Shape Subdivision::cell(std::uint64_t key) const {
    std::array<int, kMaxDepth> digits{};
    for (int step = depth_ - 1; step >= 0; --step) {
        digits[step] = static_cast<int>(key % rule(step).child_count());
        key /= rule(step).child_count();
    }
    Shape shape = root_;
    for (int step = 0; step < depth_; ++step) shape = rule(step).child(shape, digits[step]);
    return shape;
}

}  // namespace sfc::orderings
