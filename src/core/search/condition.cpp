#include "core/search/condition.h"

#include <algorithm>
#include <array>

#include "core/cell/cell_size.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

Verdict verdict_of(Placement placement, Verdict on_crossing) {
    const std::array<Verdict, 3> verdicts = {Verdict::kNo, on_crossing, Verdict::kYes};
    return verdicts[static_cast<int>(placement)];
}

}  // namespace

Extent extent_of(const Cap& cap) { return {enclosing_cell(cap), level_of_radius(cap.radius)}; }

std::vector<Cell> starting_cells(const Extent& extent, int deepest) {
    if (extent.cell) return {extent.cell->ancestor(std::min(extent.cell->level(), deepest))};
    std::vector<Cell> roots(kRootCount);
    for (int root = 0; root < kRootCount; ++root) roots[root] = Cell::at(0, root);
    return roots;
}

const ConstantCondition& ConstantCondition::of(Verdict verdict) {
    static const ConstantCondition no(Verdict::kNo);
    static const ConstantCondition maybe(Verdict::kMaybe);
    static const ConstantCondition yes(Verdict::kYes);
    if (verdict == Verdict::kMaybe) return maybe;
    return verdict == Verdict::kYes ? yes : no;
}

RegionCondition::RegionCondition(const Region& region, Test test)
    : region_(&region), on_crossing_key_(Verdict::kMaybe) {
    if (test == Test::kTouches) on_crossing_key_ = Verdict::kYes;
    if (test == Test::kLiesInside) on_crossing_key_ = Verdict::kNo;
}

Verdict RegionCondition::judge_key(Cell cell) const {
    return verdict_of(region_->relate(cell, Rigor::kExact), on_crossing_key_);
}

void RegionCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::array<Placement, kKeyBatch> placements;
    region_->relate_all(keys, count, placements.data());
    for (std::size_t i = 0; i < count; ++i)
        verdicts[i] = verdict_of(placements[i], on_crossing_key_);
}

Verdict RegionCondition::judge_range(Cell cell) const {
    return verdict_of(region_->relate(cell, Rigor::kCautious), Verdict::kMaybe);
}

Verdict HierarchyCondition::judge_key(Cell cell) const {
    const bool matches = (test_ != Test::kAncestor && cell_.contains(cell)) ||
                         (test_ != Test::kDescendant && cell.contains(cell_));
    return matches ? Verdict::kYes : Verdict::kNo;
}

Verdict HierarchyCondition::judge_range(Cell cell) const {
    if (test_ != Test::kAncestor && cell_.contains(cell)) return Verdict::kYes;
    return cell.contains(cell_) ? Verdict::kMaybe : Verdict::kNo;
}

Verdict Junction::combine(Verdict (Condition::*judge)(Cell) const, Cell cell) const {
    check_interrupt();
    const Verdict decisive = kind_ == Kind::kAll ? Verdict::kNo : Verdict::kYes;
    Verdict result = kind_ == Kind::kAll ? Verdict::kYes : Verdict::kNo;
    for (const Condition* part : parts_) {
        const Verdict verdict = (part->*judge)(cell);
        if (verdict == decisive) return decisive;
        if (verdict == Verdict::kMaybe) result = verdict;
    }
    return result;
}

Extent Junction::extent() const {
    Extent whole = parts_.front()->extent();
    for (std::size_t i = 1; i < parts_.size(); ++i) {
        const Extent part = parts_[i]->extent();
        whole.level = std::max(whole.level, part.level);
        if (kind_ == Kind::kAny) {
            whole.cell =
                whole.cell && part.cell ? common_ancestor(*whole.cell, *part.cell) : std::nullopt;
        } else if (part.cell && (!whole.cell || part.cell->level() > whole.cell->level())) {
            whole.cell = part.cell;
        }
    }
    return whole;
}

}  // namespace sfc
