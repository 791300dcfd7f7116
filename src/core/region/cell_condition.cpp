#include "core/region/cell_condition.h"

#include <array>

#include "core/cell/cell_size.h"

namespace sfc {
namespace {

Verdict with_crossing_as(Verdict on_crossing, Verdict verdict) {
    const std::array<Verdict, 3> verdicts = {Verdict::kNo, on_crossing, Verdict::kYes};
    return verdicts[static_cast<int>(verdict)];
}

}  // namespace

CellCondition::CellCondition(const Region& region, Test test)
    : region_(&region), on_crossing_key_(Verdict::kMaybe) {
    if (test == Test::kTouches) on_crossing_key_ = Verdict::kYes;
    if (test == Test::kLiesInside) on_crossing_key_ = Verdict::kNo;
}

Verdict CellCondition::judge_key(Key key) const {
    return with_crossing_as(on_crossing_key_, region_->judge(Cell(key), Rigor::kExact));
}

void CellCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    region_->judge_all(keys, count, verdicts);
    for (std::size_t i = 0; i < count; ++i)
        verdicts[i] = with_crossing_as(on_crossing_key_, verdicts[i]);
}

Verdict CellCondition::judge_range(Prefix prefix) const {
    return region_->judge(Cell(prefix), Rigor::kCautious);
}

Extent CellCondition::extent() const {
    const Cap bound = region_->bound();
    Extent extent = {std::nullopt, level_of_radius(bound.radius)};
    if (const std::optional<Cell> cell = enclosing_cell(bound)) extent.prefix = cell->prefix();
    return extent;
}

}  // namespace sfc
