#include "core/plane/origin.h"

#include <cfloat>

namespace sfc {
namespace {

// Rounding to a float moves a number by less than this share of it, or else by less than FLT_MIN.
constexpr double kFloatRounding = 2.0 * FLT_EPSILON;

}  // namespace

// A row that is d away has coordinates up to d larger than these. That share is taken off later.
RectOrigin::RectOrigin(const Rect& bounds)
    : bounds_(bounds.grown(2 * kFloatRounding * bounds.outermost() + FLT_MIN)) {}

double RectOrigin::least(const Rect& rect, Rows /*rows*/) const {
    return rect.gap(bounds_) * (1 - 2 * kFloatRounding);
}

ShapeOrigin::ShapeOrigin(const Shape& shape)
    : edges_(shape), error_(rounding_error(edges_.bounds().outermost())) {}

double ShapeOrigin::least(const Rect& rect, Rows rows) const {
    double gap = rect.gap(edges_.bounds());
    if (rows != Rows::kBoxes && rect.outermost() < kLargestCoordinate) {
        const Vec2 center = rect.center();
        const double clearance =
            edges_.distance(center) - rect.diagonal() / 2 - rounding_error(rect.outermost());
        if (clearance > gap + error_ && edges_.side(center) == EdgeTree::Side::kOutside)
            gap = clearance;
    }
    return std::max(gap * (1 - 1e-14) - error_, 0.0);
}

}  // namespace sfc
