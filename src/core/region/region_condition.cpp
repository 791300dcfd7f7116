#include "core/region/region_condition.h"

#include <array>

#include "core/cell/cell_size.h"

namespace sfc {
namespace {

Verdict verdict_of(Placement placement, Verdict on_crossing) {
    const std::array<Verdict, 3> verdicts = {Verdict::kNo, on_crossing, Verdict::kYes};
    return verdicts[static_cast<int>(placement)];
}

}  // namespace

RegionCondition::RegionCondition(const Region& region, Test test)
    : region_(&region), on_crossing_key_(Verdict::kMaybe) {
    if (test == Test::kTouches) on_crossing_key_ = Verdict::kYes;
    if (test == Test::kLiesInside) on_crossing_key_ = Verdict::kNo;
}

Verdict RegionCondition::judge_key(Key key) const {
    return verdict_of(region_->relate(Cell(key), Rigor::kExact), on_crossing_key_);
}

void RegionCondition::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::array<Placement, kKeyBatch> placements;
    region_->relate_all(keys, count, placements.data());
    for (std::size_t i = 0; i < count; ++i)
        verdicts[i] = verdict_of(placements[i], on_crossing_key_);
}

Verdict RegionCondition::judge_range(Prefix prefix) const {
    return verdict_of(region_->relate(Cell(prefix), Rigor::kCautious), Verdict::kMaybe);
}

Extent RegionCondition::extent() const {
    const Cap bound = region_->bound();
    Extent extent = {std::nullopt, level_of_radius(bound.radius)};
    if (const std::optional<Cell> cell = enclosing_cell(bound)) extent.prefix = cell->prefix();
    return extent;
}

}  // namespace sfc
