// Seeded points and shapes in the plane, at every scale.
#pragma once

#include "core/plane/rect.h"
#include "core/shape/shape.h"
#include "support.h"

namespace sfc {

// Of about that size, and often on an axis, a diagonal or the border of a ring or a cell.
inline Vec2 awkward_point(Random& random, double size) {
    const auto coordinate = [&] {
        const double value = random.between(-size, size);
        const double step = std::exp2(std::ilogb(size) - static_cast<int>(random.below(30)));
        const double snapped = std::round(value / step) * step;
        const double choices[] = {value, value, snapped, std::nextafter(snapped, -INFINITY), 0};
        return choices[random.below(5)];
    };
    const double x = coordinate();
    return {x, random.below(8) == 0 ? (random.below(2) == 0 ? x : -x) : coordinate()};
}

inline Vec2 point_near(Random& random, Vec2 p, double distance) {
    return {p.x + random.between(-distance, distance), p.y + random.between(-distance, distance)};
}

// A ring that goes once round `center`, between half of `radius` and all of it away.
inline Shape::Part star(Random& random, Shape::Role role, Vec2 center, double radius,
                        int vertices) {
    Shape::Part ring = {role, {}};
    for (int i = 0; i < vertices; ++i) {
        const double angle = 2 * kPi * i / vertices;
        const double length = radius * random.between(0.5, 1);
        ring.positions.push_back(
            {center.x + length * std::cos(angle), center.y + length * std::sin(angle)});
    }
    ring.positions.push_back(ring.positions.front());
    return ring;
}

}  // namespace sfc
