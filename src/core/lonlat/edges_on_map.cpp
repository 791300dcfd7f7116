#include "core/lonlat/edges_on_map.h"

#include "core/support/interrupt.h"

namespace sfc {
namespace {

// In degrees.
constexpr double kWidest = 20;
constexpr Rect kTameMap = {{-180, -85}, {180, 85}};

// Holds every edge whose ends are in `ends`, and whatever such edges enclose. An edge that spans w
// radians of longitude bows towards a pole by at most a little over w^2 / 16.
Rect with_edges(Rect ends) {
    if (ends.width() > kWidest || !kTameMap.contains(ends)) return kWholePlane;
    const double bow = ends.width() * ends.width() * (kRadiansPerDegree / 8);
    return {{ends.low.x, ends.low.y - bow}, {ends.high.x, ends.high.y + bow}};
}

Rect bounds_of(const Shape& shape) {
    Rect bounds;
    std::size_t step = 0;
    for (const Shape::Part& part : shape.parts) {
        for (const Vec2 position : part.positions) {
            check_interrupt(step++);
            bounds = bounds.joined(Rect::at(position));
        }
    }
    return with_edges(bounds);
}

}  // namespace

std::optional<Rect> surroundings_on_map(const Shape& shape, double radians) {
    const Rect own = bounds_of(shape);
    const double north = radians / kRadiansPerDegree;
    const double latitude = std::max(own.high.y, -own.low.y) + north;
    if (!(latitude < kTameMap.high.y)) return std::nullopt;
    const double east = north / std::cos(latitude * kRadiansPerDegree);
    const Rect wider = {{own.low.x - east, own.low.y - north},
                        {own.high.x + east, own.high.y + north}};
    return wider.outermost() < kTameMap.high.x ? std::optional(wider) : std::nullopt;
}

bool may_enter(const Shape& shape, const Rect& rect) {
    if (shape.has(Shape::Role::kShell)) return bounds_of(shape).meets(rect);
    std::size_t step = 0;
    for (const Shape::Part& part : shape.parts) {
        Rect previous = Rect::at(part.positions[0]);
        for (const Vec2 position : part.positions) {
            check_interrupt(step++);
            if (with_edges(previous.joined(Rect::at(position))).meets(rect)) return true;
            previous = Rect::at(position);
        }
    }
    return false;
}

}  // namespace sfc
