// A point and a straight edge.
#pragma once

#include <algorithm>

#include "core/shape/vec2.h"

namespace sfc {

inline double squared_distance_to_edge(Vec2 p, Vec2 from, Vec2 to) {
    const Vec2 along = {to.x - from.x, to.y - from.y};
    const Vec2 off = {p.x - from.x, p.y - from.y};
    const double length = along.x * along.x + along.y * along.y;
    const double share =
        length > 0 ? std::clamp((off.x * along.x + off.y * along.y) / length, 0.0, 1.0) : 0;
    const Vec2 gap = {off.x - share * along.x, off.y - share * along.y};
    return gap.x * gap.x + gap.y * gap.y;
}

// How far `p` is to the left of the edge's line, times the edge's length.
inline double left_of(Vec2 p, Vec2 from, Vec2 to) {
    return (to.x - from.x) * (p.y - from.y) - (p.x - from.x) * (to.y - from.y);
}

// 1 if the edge crosses the ray east from `p` upwards, -1 if downwards, and otherwise 0.
inline int crossing(Vec2 p, Vec2 from, Vec2 to) {
    if ((from.y <= p.y) == (to.y <= p.y)) return 0;
    const double left = left_of(p, from, to);
    if (from.y <= p.y) return left > 0 ? 1 : 0;
    return left < 0 ? -1 : 0;
}

}  // namespace sfc
