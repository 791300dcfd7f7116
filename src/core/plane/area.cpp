#include "core/plane/area.h"

namespace sfc {

Disc::Disc(Vec2 center, double radius) : center_(center) {
    const double error = rounding_error(Rect::at(center).outermost() + radius);
    inner_ = std::max(radius - error, 0.0);
    outer_ = radius + error;
}

Surroundings::Surroundings(const Shape& shape, double distance, double margin, const Rect& reach)
    : edges_(shape),
      distance_(distance),
      margin_(margin + rounding_error(edges_.bounds().outermost() + distance)),
      reach_(reach),
      is_polygonal_(shape.is_polygonal()),
      has_holes_(shape.has(Shape::Role::kHole)) {}

Verdict Surroundings::judge(const Rect& bounds, Rows rows) const {
    if (!reach_.meets(bounds)) return Verdict::kNo;
    if (!(bounds.outermost() < kLargestCoordinate)) return Verdict::kMaybe;
    const Verdict passes = rows == Rows::kPoints ? Verdict::kYes : Verdict::kMaybe;
    const Vec2 center = bounds.center();
    const double doubt = bounds.diagonal() / 2 + margin_;
    // A hole that lies outside its shell may not be measured to, so its edge proves nothing.
    if (!has_holes_ && distance_ > doubt && edges_.comes_within(center, distance_ - doubt))
        return passes;
    if (edges_.comes_within(center, doubt)) return Verdict::kMaybe;
    const EdgeTree::Side side = edges_.side(center);
    if (side == EdgeTree::Side::kInside && is_polygonal_) return passes;
    const bool is_clear = side == EdgeTree::Side::kOutside &&
                          (distance_ == 0 || !edges_.comes_within(center, distance_ + doubt));
    return is_clear ? Verdict::kNo : Verdict::kMaybe;
}

}  // namespace sfc
