#include "orderings/curves/ranges.h"

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <map>
#include <queue>
#include <string>
#include <tuple>

#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "orderings/curves/curve_keys.h"

namespace sfc::orderings {
namespace {

template <typename Item, typename Less>
void sort_cancellably(std::vector<Item>& items, Less less) {
    std::size_t step = 0;
    std::sort(items.begin(), items.end(), [&](const Item& a, const Item& b) {
        check_interrupt(step++);
        return less(a, b);
    });
}

// The keys between two runs.
struct Gap {
    Key first;
    Key size;
};

bool is_kept_before(Gap a, Gap b) { return a.size != b.size ? a.size > b.size : a.first < b.first; }

std::vector<KeyRange> without(KeyRange span, std::vector<Gap> gaps) {
    sort_cancellably(gaps, [](Gap a, Gap b) { return a.first < b.first; });
    std::vector<KeyRange> ranges;
    ranges.reserve(gaps.size() + 1);
    for (const Gap gap : gaps) {
        ranges.push_back({span.first, gap.first - 1});
        span.first = gap.first + gap.size;
    }
    ranges.push_back(span);
    return ranges;
}

// The window's keys within a shape, counted from the shape's first key.
struct Runs {
    struct Part {
        Key offset;
        const Runs* runs;
    };

    KeyRange span;
    Key count;
    Key widest_gap;
    std::vector<Part> parts;  // the children that have any
};

// A window's edge may cross billions of cells, but it crosses them in only a few ways at each
// depth, and shapes that lie alike and are crossed alike have the same runs. So each is found once.
class RunFinder {
  public:
    RunFinder(const Subdivision& cells, const Extent& window) : cells_(cells), window_(window) {
        for (int step = 0; step <= cells.depth(); ++step) {
            whole_.push_back({{0, cells.cell_count(step) - 1}, 1, 0, {}});
        }
    }

    // Null if there are none.
    const Runs* find(const Shape& shape, int step) {
        const Extent extent = extent_of(shape);
        Extent clipped{};
        bool is_whole = true;
        for (int axis = 0; axis < 3; ++axis) {
            const std::int64_t low = extent.low[axis];
            const std::int64_t last = std::max(low, extent.high[axis] - 1) - low;
            clipped.low[axis] = std::max<std::int64_t>(window_.low[axis] - low, 0);
            clipped.high[axis] = std::min(window_.high[axis] - low, last);
            if (clipped.low[axis] > clipped.high[axis]) return nullptr;
            is_whole = is_whole && clipped.low[axis] == 0 && clipped.high[axis] == last;
        }
        if (is_whole) return &whole_[step];
        if (step == cells_.depth()) {
            return shape.size != 3 || reaches_half_square(shape, extent) ? &whole_[step] : nullptr;
        }
        const auto [place, is_new] =
            known_.try_emplace({step, attitude(shape, extent), clipped.low, clipped.high});
        if (is_new) place->second = join_children(shape, step);
        return place->second.count == 0 ? nullptr : &place->second;
    }

  private:
    // Where each corner is on each axis: at the low end, at the high end or between.
    static std::uint64_t attitude(const Shape& shape, const Extent& extent) {
        std::uint64_t bits = 0;
        for (const Lattice& corner : shape) {
            for (int axis = 0; axis < 3; ++axis) {
                bits = bits << 1 | static_cast<int>(corner[axis] == extent.low[axis]);
                bits = bits << 1 | static_cast<int>(corner[axis] == extent.high[axis]);
            }
        }
        return bits;
    }

    // The window's nearest point to the right angle decides.
    bool reaches_half_square(const Shape& triangle, const Extent& extent) const {
        const Lattice& corner = triangle.corners[1];
        const Lattice nearest =
            off_the_diagonals({std::clamp(corner[0], window_.low[0], window_.high[0]),
                               std::clamp(corner[1], window_.low[1], window_.high[1]), 0});
        return std::abs(nearest[0] - 4 * corner[0]) + std::abs(nearest[1] - 4 * corner[1]) <
               4 * (extent.high[0] - extent.low[0]);
    }

    Runs join_children(const Shape& shape, int step) {
        check_interrupt();
        const Rule& rule = cells_.rule(step);
        Runs joined{};
        for (int digit = 0; digit < rule.child_count(); ++digit) {
            const Runs* runs = find(rule.child(shape, digit), step + 1);
            if (runs == nullptr) continue;
            const Key offset = digit * (whole_[step + 1].span.last + 1);
            if (joined.parts.empty()) {
                joined.span.first = offset + runs->span.first;
            } else {
                const Key gap = offset + runs->span.first - joined.span.last - 1;
                joined.widest_gap = std::max(joined.widest_gap, gap);
                if (gap == 0) --joined.count;
            }
            joined.span.last = offset + runs->span.last;
            joined.count += runs->count;
            joined.widest_gap = std::max(joined.widest_gap, runs->widest_gap);
            joined.parts.push_back({offset, runs});
        }
        return joined;
    }

    const Subdivision& cells_;
    Extent window_;
    std::vector<Runs> whole_;
    std::map<std::tuple<int, std::uint64_t, Lattice, Lattice>, Runs> known_;
};

// `count` must be less than the number of runs.
std::vector<Gap> widest_gaps(const Runs& all, std::size_t count) {
    // Either a gap, or the runs from the key `gap.first` on, with the size of their widest gap.
    struct Entry {
        Gap gap;
        const Runs* runs;

        bool operator<(const Entry& other) const { return is_kept_before(other.gap, gap); }
    };
    std::priority_queue<Entry, std::deque<Entry>> queue;
    queue.push({{all.span.first, all.widest_gap}, &all});
    std::vector<Gap> gaps;
    for (std::size_t step = 0; gaps.size() < count; ++step) {
        check_interrupt(step);
        const Entry entry = queue.top();
        queue.pop();
        if (entry.runs == nullptr) {
            gaps.push_back(entry.gap);
            continue;
        }
        const Key base = entry.gap.first - entry.runs->span.first;
        Key next = entry.gap.first;
        for (const auto& [offset, runs] : entry.runs->parts) {
            const Key first = base + offset + runs->span.first;
            if (first > next) queue.push({{next, first - next}, nullptr});
            if (runs->widest_gap > 0) queue.push({{first, runs->widest_gap}, runs});
            next = base + offset + runs->span.last + 1;
        }
    }
    return gaps;
}

void check_range_count(Key count) {
    if (count <= kMaxRanges) return;
    throw Error(Fault::kTooLarge, std::to_string(count) + " key ranges are too many",
                "The limit is " + std::to_string(kMaxRanges) + ".", "Lower max_ranges.");
}

// `pieces` are disjoint, in any order.
std::vector<KeyRange> close_smallest_gaps(std::vector<KeyRange> pieces, int max_ranges) {
    if (pieces.empty()) return {};
    sort_cancellably(pieces, [](KeyRange a, KeyRange b) { return a.first < b.first; });
    std::vector<Gap> gaps;
    for (std::size_t i = 1; i < pieces.size(); ++i) {
        const Key next = pieces[i - 1].last + 1;
        if (pieces[i].first > next) gaps.push_back({next, pieces[i].first - next});
    }
    sort_cancellably(gaps, is_kept_before);
    gaps.resize(std::min<std::size_t>(gaps.size(), max_ranges - 1));
    return without({pieces.front().first, pieces.back().last}, std::move(gaps));
}

}  // namespace

void check_max_ranges(int max_ranges) {
    if (max_ranges >= 1) return;
    throw Error(Fault::kOutOfRange, "max_ranges " + std::to_string(max_ranges) + " is out of range",
                "It must be at least 1.");
}

std::vector<KeyRange> box_ranges(const Subdivision& cells, const Extent& window, int max_ranges) {
    RunFinder finder(cells, window);
    const Runs* runs = finder.find(cells.root(), 0);
    if (runs == nullptr) return {};
    const Key count = std::min<Key>(runs->count, max_ranges);
    check_range_count(count);
    return without(runs->span, widest_gaps(*runs, count - 1));
}

std::vector<KeyRange> cover_ranges(const Subdivision& cells,
                                   const std::function<Overlap(const Shape&)>& overlap_of,
                                   int max_ranges) {
    struct Crossed {
        Shape shape;
        Key first;
    };
    if (overlap_of(cells.root()) == Overlap::kNone) return {};
    const auto budget = std::min<std::size_t>(Key{kCrossingsPerRange} * max_ranges, kMaxCrossings);
    std::vector<KeyRange> pieces;
    std::deque<Crossed> crossed = {{cells.root(), 0}};
    int step = 0;
    for (; step < cells.depth() && crossed.size() <= budget; ++step) {
        const Rule& rule = cells.rule(step);
        const Key size = cells.cell_count(step + 1);
        for (std::size_t left = crossed.size(); left > 0; --left, crossed.pop_front()) {
            check_interrupt();
            for (int digit = 0; digit < rule.child_count(); ++digit) {
                const Shape child = rule.child(crossed.front().shape, digit);
                const Key first = crossed.front().first + digit * size;
                const Overlap part = overlap_of(child);
                if (part == Overlap::kPart) crossed.push_back({child, first});
                if (part == Overlap::kWhole) pieces.push_back({first, first + size - 1});
            }
        }
    }
    const Key size = cells.cell_count(step);
    for (const Crossed& cell : crossed) pieces.push_back({cell.first, cell.first + size - 1});
    return close_smallest_gaps(std::move(pieces), max_ranges);
}

}  // namespace sfc::orderings
