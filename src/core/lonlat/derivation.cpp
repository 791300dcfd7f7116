#include "core/lonlat/derivation.h"

#include <cfloat>
#include <cmath>

#include "core/sphere/position.h"

namespace sfc {
namespace {

using Move = Derivation::Move;

// Web Mercator's sphere, in metres.
constexpr double kMercatorRadius = 6378137;
constexpr double kMetresPerDegree = kMercatorRadius * kRadiansPerDegree;

// In degrees: far more than rounding moves a position in either direction of the projection.
constexpr double kProjectionError = 1e-9;

// Each side moves out by `distance`, and by more than rounding it to a float would. A side is
// computed from the others, so it also takes a little of their error.
Rect widened(const Rect& rect, double distance) {
    const double shared = rect.outermost() < INFINITY ? rect.outermost() * 1e-10 : 0;
    const auto by = [&](double side) {
        return distance + 2 * FLT_EPSILON * (std::abs(side) + distance) + shared + FLT_MIN;
    };
    const auto down = [&](double side) { return side < INFINITY ? side - by(side) : FLT_MAX; };
    return {{down(rect.low.x), down(rect.low.y)}, {-down(-rect.high.x), -down(-rect.high.y)}};
}

double northing_of(double latitude) {
    return std::abs(latitude) < 90
               ? kMercatorRadius * std::asinh(std::tan(latitude * kRadiansPerDegree))
               : std::copysign(INFINITY, latitude);
}

double latitude_of(double northing) {
    return std::atan(std::sinh(northing / kMercatorRadius)) / kRadiansPerDegree;
}

// Both directions work on each axis by itself and keep its order, so they take a box to a box.
Rect to_mercator(Rect degrees) {
    degrees = degrees.grown(kProjectionError);
    return {{degrees.low.x * kMetresPerDegree, northing_of(degrees.low.y)},
            {degrees.high.x * kMetresPerDegree, northing_of(degrees.high.y)}};
}

Rect to_degrees(const Rect& metres) {
    return Rect{{metres.low.x / kMetresPerDegree, latitude_of(metres.low.y)},
                {metres.high.x / kMetresPerDegree, latitude_of(metres.high.y)}}
        .grown(kProjectionError);
}

Rect with_width(Rect rect, double half_width) {
    rect.low.x = -half_width;
    rect.high.x = half_width;
    return rect;
}

// The projection brings each vertex that is east or west of the map back onto it.
Rect wrapped(const Rect& rect, double half_width) {
    const bool is_on_map = -half_width <= rect.low.x && rect.high.x <= half_width;
    return is_on_map ? rect : with_width(rect, half_width);
}

}  // namespace

bool Derivation::add(Move move, double distance) {
    if (count_ == kMostSteps) return false;
    moves_[count_] = move;
    distances_[count_++] = distance;
    return true;
}

Rect Derivation::image_of(Rect bounds) const {
    for (int i = 0; i < count_; ++i) {
        if (moves_[i] == Move::kToMercator) bounds = to_mercator(wrapped(bounds, 180));
        if (moves_[i] == Move::kToDegrees) bounds = wrapped(to_degrees(bounds), 180);
        bounds = widened(bounds, distances_[i]);
    }
    return bounds;
}

Rect Derivation::origin_of(Rect reach) const {
    for (int i = count_ - 1; i >= 0 && !reach.is_empty(); --i) {
        reach = widened(reach, distances_[i]);
        if (moves_[i] == Move::kToMercator) reach = to_degrees(reach);
        if (moves_[i] == Move::kToDegrees) reach = to_mercator(reach);
        if (moves_[i] != Move::kNear && wraps_) reach = with_width(reach, INFINITY);
    }
    return reach;
}

Vec2 Derivation::origin_of(Vec2 p) const {
    for (int i = count_ - 1; i >= 0; --i) {
        if (moves_[i] == Move::kToMercator) p = to_degrees(Rect::at(p)).low;
        if (moves_[i] == Move::kToDegrees) p = to_mercator(Rect::at(p)).low;
    }
    return Rect::square(FLT_MAX).point_nearest(p);
}

Rows Derivation::rows_of(Rows rows) const {
    if (gives_points_) return Rows::kPoints;
    const bool only_projects =
        std::count(moves_.begin(), moves_.begin() + count_, Move::kNear) == 0;
    return rows == Rows::kPoints && !only_projects ? Rows::kShapes : rows;
}

bool Derivation::operator==(const Derivation& other) const {
    return count_ == other.count_ && moves_ == other.moves_ && distances_ == other.distances_ &&
           gives_points_ == other.gives_points_;
}

Verdict DerivedRegion::judge(const Rect& bounds, Rows rows) const {
    if (!reach_.meets(bounds)) return Verdict::kNo;
    const Rect image = derivation_.image_of(bounds);
    if (!(image.outermost() < FLT_MAX)) return Verdict::kMaybe;
    return std::min(base_.judge(image, derivation_.rows_of(rows)), Verdict::kMaybe);
}

double DerivedOrigin::least(const Rect& rect, Rows rows) const {
    const Rect image = derivation_.image_of(rect);
    return image.outermost() < FLT_MAX ? base_.least(image, derivation_.rows_of(rows)) : 0;
}

}  // namespace sfc
