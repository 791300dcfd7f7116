#include "core/region/lossy_region.h"

#include <algorithm>
#include <cstdlib>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/support/interrupt.h"

namespace sfc {

Outline outline_of(const Shape& shape) {
    std::vector<Chain> chains;
    for (const Shape::Part& part : shape.parts) {
        check_interrupt(chains.size());
        const bool is_ring = part.role == Shape::Role::kShell || part.role == Shape::Role::kHole;
        chains.push_back({as_lon_lat(part.positions),
                          is_ring ? static_cast<std::int32_t>(chains.size()) : Chain::kOpen});
    }
    return {chains, EdgeKind::kGreatCircle};
}

LossyShape::LossyShape(const Shape& shape, Widths widths)
    : widths_(widths),
      index_(outline_of(shape), std::max(widths.outer, widths.margin),
             [this](Cell cell, const OutlineIndex::Vicinity& vicinity, Rigor /*rigor*/) {
                 return judge(cell, vicinity);
             }) {
    for (const Shape::Part& part : shape.parts) {
        const auto own = static_cast<std::int32_t>(shells_.size());
        shells_.push_back(part.role == Shape::Role::kHole ? shells_.back() : own);
    }
}

// One answer serves both rigors: it is true of every point of the cell, so of every descendant.
Verdict LossyShape::judge(Cell cell, const OutlineIndex::Vicinity& vicinity) {
    const Outline& outline = index_.outline();
    const Vec3 center = center_of(cell);
    const Arc size = cell_radius(cell.level());
    const double laxity = size.half_tangent() / 2;
    const Arc outer = std::max(widths_.outer, widths_.margin) + size;
    const Arc inner = widths_.inner - (size + Arc::from_half_tangent(laxity));
    const Arc margin = widths_.margin + size;

    bool is_near = false;
    bool is_on_edge = false;
    std::size_t step = 0;
    for (const Outline::EdgeId id : vicinity.edges) {
        check_interrupt(step++);
        const Edge edge = outline.edge(id);
        if (!edge.comes_within(center, outer, laxity)) continue;
        if (inner > Arc::zero() && edge.comes_within(center, inner, laxity)) return Verdict::kYes;
        is_near = true;
        is_on_edge = is_on_edge || edge.comes_within(center, margin, laxity);
        if (is_on_edge && inner <= Arc::zero()) break;
    }
    if (is_on_edge) return Verdict::kMaybe;
    outline.find_windings(vicinity.landmark, center, vicinity.edges, windings_);
    const Verdict verdict = judge_by_windings();
    return verdict == Verdict::kNo && is_near ? Verdict::kMaybe : verdict;
}

Verdict LossyShape::judge_by_windings() const {
    const std::vector<Windings::Entry>& rings = windings_.entries();
    if (rings.empty()) return Verdict::kNo;
    const auto is_shell = [this](Windings::Entry ring) { return shells_[ring.tag] == ring.tag; };
    const auto winds_once = [](Windings::Entry ring) { return std::abs(ring.turns) == 1; };
    if (rings.size() > 2 || !winds_once(rings.front()) || !winds_once(rings.back()))
        return Verdict::kMaybe;
    if (rings.size() == 1) {
        return is_shell(rings[0]) && widths_.holds_within_polygons ? Verdict::kYes
                                                                   : Verdict::kMaybe;
    }
    const bool is_in_hole =
        shells_[rings[0].tag] == shells_[rings[1].tag] && is_shell(rings[0]) != is_shell(rings[1]);
    return is_in_hole ? Verdict::kNo : Verdict::kMaybe;
}

}  // namespace sfc
