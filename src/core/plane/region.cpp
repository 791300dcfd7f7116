#include "core/plane/region.h"

namespace sfc {

Disc::Disc(Vec2 center, double radius) : center_(center) {
    const double error = rounding_error(Rect::at(center).outermost() + radius);
    inner_ = std::max(radius - error, 0.0);
    outer_ = radius + error;
}

Verdict Surroundings::judge_nearness(const Rect& bounds) const {
    if (!(bounds.outermost() < kLargestCoordinate)) return Verdict::kMaybe;
    const Vec2 center = bounds.center();
    const double doubt =
        bounds.diagonal() / 2 + margin_ + rounding_error(edges_.bounds().outermost() + distance_);
    // A hole that lies outside its shell may not be measured to, so its edge proves nothing.
    if (!edges_.has_holes() && distance_ > doubt && edges_.comes_within(center, distance_ - doubt))
        return Verdict::kYes;
    if (edges_.comes_within(center, doubt)) return Verdict::kMaybe;
    const EdgeTree::Side side = edges_.side(center);
    if (side == EdgeTree::Side::kInside && edges_.is_polygonal()) return Verdict::kYes;
    const bool is_clear = side == EdgeTree::Side::kOutside &&
                          (distance_ == 0 || !edges_.comes_within(center, distance_ + doubt));
    return is_clear ? Verdict::kNo : Verdict::kMaybe;
}

}  // namespace sfc
