#include "core/key/plane/outermost.h"

#include <cstring>

namespace sfc {
namespace {

// A finite number, from zero up, that never falls as `value` grows. To subtract from the largest
// coordinate would leave nothing of an ordinary one, so this reorders the bits, and loses only two.
double as_bound(double value) {
    constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(bits));
    bits = ((bits & kSign) != 0 ? ~bits : bits | kSign) >> 2;
    std::memcpy(&value, &bits, sizeof(bits));
    return value;
}

}  // namespace

bool BeyondBox::include(const Rect& rect) {
    if (holds(rect)) return false;
    box_ = box_.joined(rect);
    return true;
}

Verdict BeyondBox::judge_key(Key key) const {
    return judge_range(Prefix(key)) == Verdict::kNo ? Verdict::kNo : Verdict::kYes;
}

void BeyondBox::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::array<Rect, kKeyBatch> bounds;
    if (!bound_rows(keys, count, bounds.data()))
        return Condition::judge_keys(keys, count, verdicts);
    for (std::size_t i = 0; i < count; ++i)
        verdicts[i] = holds(bounds[i]) ? Verdict::kNo : Verdict::kYes;
}

Verdict BeyondBox::judge_range(Prefix prefix) const {
    return prefix.key() == kPlane.unbounded_key() || holds(zone_of(prefix).bounds)
               ? Verdict::kNo
               : Verdict::kMaybe;
}

const FromSide& FromSide::of(Side side) {
    static const std::array metrics = {FromSide(Side::kWest), FromSide(Side::kEast),
                                       FromSide(Side::kSouth), FromSide(Side::kNorth)};
    return metrics[static_cast<std::size_t>(side)];
}

// In the last ring.
Vec2 FromSide::far_point() const {
    constexpr double kFar = 1e38;
    const double far = side_ == Side::kWest || side_ == Side::kSouth ? -kFar : kFar;
    return side_ == Side::kWest || side_ == Side::kEast ? Vec2{far, 0} : Vec2{0, far};
}

Key FromSide::nearest_leaf(Prefix prefix) const { return plane_leaf_towards(prefix, far_point()); }

double FromSide::bound_of(const Rect& rect) const {
    const std::array inwards = {rect.low.x, -rect.high.x, rect.low.y, -rect.high.y};
    return as_bound(inwards[static_cast<std::size_t>(side_)]);
}

void FromSide::bound_keys(const Key* keys, std::size_t count, double* bounds) const {
    std::array<Rect, kKeyBatch> rects;
    const bool are_alike = bound_rows(keys, count, rects.data()).has_value();
    for (std::size_t i = 0; i < count; ++i)
        bounds[i] = are_alike ? bound_of(rects[i]) : bound_within(Prefix(keys[i]));
}

}  // namespace sfc
