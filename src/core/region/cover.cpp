#include "core/region/cover.h"

#include <algorithm>
#include <string>

#include "core/region/cell_condition.h"
#include "core/search/key_ranges.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

void check_size(const char* name, int size) {
    if (size >= 1 && size <= kMaxCoverSize) return;
    throw Error(Fault::kOutOfRange, name + (" " + std::to_string(size)) + " is out of range",
                "It must be between 1 and " + std::to_string(kMaxCoverSize) + ".");
}

// Judges a range by its cell's exact verdict. That is no promise for the cell's descendants,
// but it is what a cover means.
class ExactPlacement final : public Condition {
  public:
    explicit ExactPlacement(const Region& region) : lossy_(region, CellCondition::Test::kLossy) {}

    Verdict judge_key(Key key) const override { return lossy_.judge_key(key); }
    Verdict judge_range(Prefix prefix) const override { return lossy_.judge_key(prefix.key()); }
    Extent extent() const override { return lossy_.extent(); }

  private:
    CellCondition lossy_;
};

std::vector<Cell> cells_holding(const Region& region, std::size_t budget) {
    const std::vector<Prefix> prefixes =
        matching_prefixes(ExactPlacement(region), cell_layout(), budget);
    return {prefixes.begin(), prefixes.end()};
}

}  // namespace

std::vector<Cell> cover(const Region& region, int max_cells) {
    check_size("max_cells", max_cells);
    return cells_holding(region, max_cells);
}

std::vector<KeyRange> cover_ranges(const Region& region, int max_ranges) {
    check_size("max_ranges", max_ranges);
    std::vector<KeyRange> ranges;
    for (const Cell cell :
         cells_holding(region, std::max<std::size_t>(kPrefixesPerRange * max_ranges, 32))) {
        ranges.push_back(cell.range());
    }
    return join_ranges(ranges, max_ranges);
}

Fill::Fill(const Region& region, int level) : region_(region), level_(level) {
    check_level(level);
    const Extent extent = CellCondition(region, CellCondition::Test::kTouches).extent();
    for (const Prefix prefix : starting_prefixes(extent, cell_layout(), level)) {
        pending_.insert(pending_.begin(), {Cell(prefix), false});
    }
}

std::optional<Cell> Fill::next() {
    for (std::size_t step = 0; !pending_.empty(); ++step) {
        check_interrupt(step);
        auto [cell, is_inside] = pending_.back();
        pending_.pop_back();
        const bool is_last = cell.level() == level_;
        if (!is_inside) {
            const Verdict verdict = region_.judge(cell, is_last ? Rigor::kExact : Rigor::kCautious);
            if (verdict == Verdict::kNo) continue;
            is_inside = verdict == Verdict::kYes;
        }
        if (is_last) return cell;
        pending_.push_back({cell.child(1), is_inside});
        pending_.push_back({cell.child(0), is_inside});
    }
    return std::nullopt;
}

}  // namespace sfc
