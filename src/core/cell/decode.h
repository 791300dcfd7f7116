// From a cell to its triangle, without a loop. Inline, because searches decode every key.
#pragma once

#include <cstdint>

#include "core/cell/cell.h"
#include "core/cell/domain.h"
#include "core/cell/format/triangle_path.h"
#include "core/sphere/position.h"

namespace sfc {
namespace detail {

inline const Triangle& domain_of(Cell cell) {
    return kDomains[cell.key() >> (kRootShift - kDomainLevel)];
}

// The sum of `count` points of the cell's flat domain, from the sum of their weights.
inline Vec3 on_domain(Cell cell, GridPoint sum, std::uint32_t count) {
    const Triangle& domain = domain_of(cell);
    return domain.a * sum.u + domain.c * sum.w + domain.b * (count * kGridOne - sum.u - sum.w);
}

}  // namespace detail

// The directions of the vertices, whose sum is that of the centre; not of unit length.
inline Triangle toward_vertices(Cell cell) {
    if (cell.level() < kDomainLevel) {
        return cell.level() == 0 ? kRoots[cell.index()] : kHalfRoots[cell.index()];
    }
    const GridTriangle t = grid_triangle(cell);
    return {detail::on_domain(cell, t.a, 1), detail::on_domain(cell, t.b, 1),
            detail::on_domain(cell, t.c, 1)};
}

// The vertices as unit vectors, each within 1e-15 rad.
inline Triangle triangle_of(Cell cell) {
    const Triangle t = toward_vertices(cell);
    if (cell.level() < kDomainLevel) return t;
    return {normalized(t.a), normalized(t.b), normalized(t.c)};
}

// The direction of the centre; not of unit length.
inline Vec3 toward_center(Cell cell) {
    if (cell.level() < kDomainLevel) {
        const Triangle t = triangle_of(cell);
        return t.a + t.b + t.c;
    }
    const GridTriangle t = grid_triangle(cell);
    return detail::on_domain(cell, {t.a.u + t.b.u + t.c.u, t.a.w + t.b.w + t.c.w}, 3);
}

inline Vec3 center_of(Cell cell) { return normalized(toward_center(cell)); }
inline LonLat decode(Cell cell) { return to_lon_lat(toward_center(cell)); }

}  // namespace sfc
