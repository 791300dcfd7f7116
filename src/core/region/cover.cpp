#include "core/region/cover.h"

#include <algorithm>
#include <deque>
#include <string>

#include "core/support/error.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Closing gaps gives tighter ranges from a cover with more cells than there will be ranges.
constexpr std::size_t kCellsPerRange = 4;

void check_size(const char* name, int size) {
    if (size >= 1 && size <= kMaxCoverSize) return;
    throw Error(Fault::kOutOfRange, name + (" " + std::to_string(size)) + " is out of range",
                "It must be between 1 and " + std::to_string(kMaxCoverSize) + ".");
}

// Splits the coarsest mixed cells first, for as long as the budget allows. Sorted.
template <typename Judge>
std::vector<Cell> refine(const Extent& extent, int deepest, std::size_t budget, Judge judge) {
    std::vector<Cell> done;
    std::deque<Cell> mixed;
    const auto keep = [&](Cell cell, Verdict verdict) {
        if (verdict == Verdict::kNo) return;
        if (verdict == Verdict::kYes || cell.level() == deepest) {
            done.push_back(cell);
        } else {
            mixed.push_back(cell);
        }
    };
    for (const Cell cell : starting_cells(extent, deepest)) keep(cell, judge(cell));
    for (; !mixed.empty(); mixed.pop_front()) {
        check_interrupt();
        const Cell cell = mixed.front();
        const Verdict first = judge(cell.child(0));
        const Verdict second = judge(cell.child(1));
        const bool grows = first != Verdict::kNo && second != Verdict::kNo;
        if (grows && done.size() + mixed.size() >= budget) {
            done.push_back(cell);
        } else {
            keep(cell.child(0), first);
            keep(cell.child(1), second);
        }
    }
    return compact(std::move(done));
}

std::vector<Cell> refine(const Region& region, std::size_t budget) {
    const RegionCondition exact(region, RegionCondition::Test::kMayHoldMatch);
    return refine(exact.extent(), kLeafLevel, budget,
                  [&exact](Cell cell) { return exact.judge_key(cell); });
}

// Joins sorted, disjoint ranges that have no leaf between them, then closes the smallest gaps.
std::vector<KeyRange> join(const std::vector<KeyRange>& ranges, std::size_t max_ranges) {
    const auto gap_before = [&ranges](std::size_t i) {
        return ranges[i].first - ranges[i - 1].last;
    };
    std::vector<std::size_t> breaks;
    for (std::size_t i = 1; i < ranges.size(); ++i) {
        if (gap_before(i) > 2) breaks.push_back(i);
    }
    if (breaks.size() >= max_ranges) {
        std::size_t step = 0;
        const auto last_kept = breaks.begin() + static_cast<std::ptrdiff_t>(max_ranges - 1);
        std::nth_element(
            breaks.begin(), last_kept, breaks.end(), [&](std::size_t a, std::size_t b) {
                check_interrupt(step++);
                return gap_before(a) != gap_before(b) ? gap_before(a) > gap_before(b) : a < b;
            });
        breaks.erase(last_kept, breaks.end());
    }
    std::vector<bool> starts_anew(ranges.size());
    for (const std::size_t i : breaks) starts_anew[i] = true;

    std::vector<KeyRange> joined;
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        if (i == 0 || starts_anew[i]) joined.push_back(ranges[i]);
        joined.back().last = ranges[i].last;
    }
    return joined;
}

bool may_match_within(const Condition& condition, KeyLevel level, KeyRange range, Cell cell) {
    if (!range.overlaps(cell.range())) return false;
    if (cell.level() == level) {
        return range.contains(cell.key()) && condition.judge_key(cell) != Verdict::kNo;
    }
    if (condition.judge_range(cell) == Verdict::kNo) return false;
    if (range.contains(cell.range())) return true;
    if (!level && range.contains(cell.key()) && condition.judge_key(cell) != Verdict::kNo)
        return true;
    return may_match_within(condition, level, range, cell.child(0)) ||
           may_match_within(condition, level, range, cell.child(1));
}

}  // namespace

std::vector<Cell> cover(const Region& region, int max_cells) {
    check_size("max_cells", max_cells);
    return refine(region, max_cells);
}

std::vector<KeyRange> cover_ranges(const Region& region, int max_ranges) {
    check_size("max_ranges", max_ranges);
    std::vector<KeyRange> ranges;
    for (const Cell cell : refine(region, std::max<std::size_t>(kCellsPerRange * max_ranges, 32))) {
        ranges.push_back(cell.range());
    }
    return join(ranges, max_ranges);
}

std::vector<KeyRange> matching_ranges(const Condition& condition, KeyLevel level, int max_ranges) {
    const Extent extent = condition.extent();
    const int deepest = std::min(level.value_or(kLeafLevel), extent.level + 2);
    // A coarse key can match although none of its descendants does, as when it touches both
    // regions of an "and". So every cell on the way down counts as a key of its own.
    std::vector<Cell> passed;
    for (int i = 0; extent.cell && i < std::min(extent.cell->level(), deepest); ++i) {
        passed.push_back(extent.cell->ancestor(i));
    }
    const std::vector<Cell> cells =
        refine(extent, deepest, kCellsPerRange * max_ranges, [&](Cell cell) {
            const Verdict verdict = condition.judge_range(cell);
            if (verdict != Verdict::kNo) passed.push_back(cell);
            return verdict;
        });
    if (level) passed.clear();

    std::vector<KeyRange> ranges;
    ranges.reserve(cells.size());
    for (const Cell cell : cells) ranges.push_back(cell.range());
    for (const Cell cell : passed) {
        const auto holds_it = [cell](Cell other) { return other.contains(cell); };
        if (std::none_of(cells.begin(), cells.end(), holds_it))
            ranges.push_back({cell.key(), cell.key()});
    }
    std::sort(ranges.begin(), ranges.end(),
              [](KeyRange a, KeyRange b) { return a.first < b.first; });
    return join(ranges, max_ranges);
}

bool may_match_within(const Condition& condition, KeyLevel level, KeyRange range) {
    for (int root = 0; root < kRootCount; ++root) {
        if (may_match_within(condition, level, range, Cell::at(0, root))) return true;
    }
    return false;
}

Fill::Fill(const Region& region, int level) : region_(region), level_(level) {
    check_level(level);
    for (const Cell cell : starting_cells(extent_of(region.bound()), level)) {
        pending_.insert(pending_.begin(), {cell, false});
    }
}

std::optional<Cell> Fill::next() {
    for (std::size_t step = 0; !pending_.empty(); ++step) {
        check_interrupt(step);
        auto [cell, is_inside] = pending_.back();
        pending_.pop_back();
        const bool is_last = cell.level() == level_;
        if (!is_inside) {
            const Placement placement =
                region_.relate(cell, is_last ? Rigor::kExact : Rigor::kCautious);
            if (placement == Placement::kOutside) continue;
            is_inside = placement == Placement::kInside;
        }
        if (is_last) return cell;
        pending_.push_back({cell.child(1), is_inside});
        pending_.push_back({cell.child(0), is_inside});
    }
    return std::nullopt;
}

}  // namespace sfc
