#include "core/plane/verdict_grid.h"

namespace sfc {
namespace {

constexpr int kSideBits = 2;
constexpr int kSide = 1 << kSideBits;
constexpr std::int32_t kGridSize = kSide * kSide;
constexpr int kDeepest = 8;

constexpr std::int32_t kAllFail = -1;
constexpr std::int32_t kAllPass = -2;
constexpr std::int32_t kPointsBeforeJudging = 2;
constexpr std::int32_t kPointsBeforeDividing = 10;
static_assert(kPointsBeforeDividing < kGridSize);

}  // namespace

VerdictGrid::VerdictGrid(const PlaneRegion& region, std::size_t most_bytes)
    : region_(region), most_squares_(most_bytes / sizeof(std::int32_t)), squares_(kGridSize) {
    const Rect reach = region.reach();
    const double side = reach.longer_side();
    if (reach.outermost() < kLargestCoordinate && side > 1 / kLargestCoordinate)
        bounds_ = {reach.low, {reach.low.x + side, reach.low.y + side}};
}

Verdict VerdictGrid::judge(Vec2 p) {
    constexpr int kSteps = 1 << kSideBits * kDeepest;
    if (!bounds_.contains(Rect::at(p))) return region_.judge(Rect::at(p), Rows::kPoints);
    const double step = bounds_.longer_side() / kSteps;
    const int x = std::min(static_cast<int>((p.x - bounds_.low.x) / step), kSteps - 1);
    const int y = std::min(static_cast<int>((p.y - bounds_.low.y) / step), kSteps - 1);
    std::int32_t grid = 0;
    for (int shift = kSideBits * (kDeepest - 1);; shift -= kSideBits) {
        std::int32_t& square = squares_[grid + (y >> shift) % kSide * kSide + (x >> shift) % kSide];
        if (square < 0) return square == kAllPass ? Verdict::kYes : Verdict::kNo;
        grid = square;
        if (grid >= kGridSize) continue;

        if (square < kPointsBeforeDividing) ++square;
        if (square == kPointsBeforeJudging) {
            const auto corner = [&](int more) {
                return Vec2{bounds_.low.x + (((x >> shift) + more) << shift) * step,
                            bounds_.low.y + (((y >> shift) + more) << shift) * step};
            };
            const Verdict verdict =
                region_.judge(Rect{corner(0), corner(1)}.grown(rounding_error(bounds_.outermost())),
                              Rows::kPoints);
            if (verdict != Verdict::kMaybe) {
                square = verdict == Verdict::kYes ? kAllPass : kAllFail;
                return verdict;
            }
        } else if (square == kPointsBeforeDividing && shift > 0 &&
                   squares_.size() < most_squares_) {
            square = static_cast<std::int32_t>(squares_.size());
            squares_.resize(squares_.size() + kGridSize);
        }
        return region_.judge(Rect::at(p), Rows::kPoints);
    }
}

}  // namespace sfc
