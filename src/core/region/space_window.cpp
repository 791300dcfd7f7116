#include "core/region/space_window.h"

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"

namespace sfc {

// One answer serves both rigors: it is true of every point of the cell, so of every descendant.
Verdict SpaceWindow::judge(Cell cell, Rigor /*rigor*/) const {
    const double radius = 2 * cell_radius(cell.level()).half_tangent();
    SpaceBox bounds;
    if (cell.is_leaf()) {
        bounds = bounds.joined(center_of(cell)).grown(radius);
    } else {
        // The sphere rises above the flat triangle by at most one less the cosine of the radius.
        const Triangle t = triangle_of(cell);
        bounds =
            bounds.joined(t.a).joined(t.b).joined(t.c).grown(radius * radius / 2 + 4 * kTolerance);
    }
    if (!reach_.meets(bounds)) return Verdict::kNo;
    return sure_.contains(bounds) ? Verdict::kYes : Verdict::kMaybe;
}

Cap SpaceWindow::bound() const {
    const Vec3 middle = reach_.low + reach_.high;
    if (!(squared_length(middle) > 1 && squared_length(middle) < 16)) return kWholeSphere;
    const Vec3 center = normalized(middle);
    return {center, Arc::from_chord(reach_.reach_from(center))};
}

}  // namespace sfc
