// Distances along the sphere.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/sphere/position.h"
#include "core/sphere/vec3.h"

namespace sfc {

// An angle from 0 to pi, held as the tangent of its half. That needs no trigonometry to measure,
// add or compare, and unlike a chord or a cosine it stays accurate to 1e-15 rad both for tiny
// angles and next to the antipode.
class Arc {
  public:
    Arc() = default;

    static constexpr Arc zero() { return Arc(0); }
    static constexpr Arc half_turn() { return Arc(kLargest); }

    static constexpr Arc from_half_tangent(double tangent) {
        return Arc(std::min(tangent, kLargest));
    }
    // For angles below 1e-6 rad, where the tangent is the angle.
    static constexpr Arc tiny(double radians) { return Arc(radians / 2); }
    // Angles outside 0 to pi are clamped.
    static Arc from_radians(double radians) {
        return radians >= kPi ? half_turn() : Arc(std::tan(std::max(radians, 0.0) / 2));
    }
    static Arc from_metres(double metres) { return from_radians(metres / kEarthRadius); }

    // From the straight line between its ends. More than the diameter is a half turn.
    static Arc from_chord(double chord) {
        return chord < 2 ? from_half_tangent(chord / std::sqrt(4 - chord * chord)) : half_turn();
    }

    // Between unit vectors.
    static Arc between(const Vec3& a, const Vec3& b) {
        return from_half_tangent(std::sqrt(squared_length(a - b) / squared_length(a + b)));
    }

    // Whether between(a, b) is at most this, without the square root and the division.
    constexpr bool spans(const Vec3& a, const Vec3& b) const {
        return squared_length(a - b) <= tangent_ * tangent_ * squared_length(a + b) ||
               tangent_ == kLargest;
    }

    constexpr double half_tangent() const { return tangent_; }
    constexpr double sine() const { return 2 * tangent_ / (1 + tangent_ * tangent_); }
    double chord() const { return 2 * tangent_ / std::sqrt(1 + tangent_ * tangent_); }
    double radians() const { return 2 * std::atan(tangent_); }
    double metres() const { return radians() * kEarthRadius; }

    // Pi minus this angle.
    Arc supplement() const { return from_half_tangent(1 / tangent_); }

    // Sums stop at pi and differences at 0.
    friend constexpr Arc operator+(Arc a, Arc b) {
        const double divisor = 1 - a.tangent_ * b.tangent_;
        return divisor > 0 ? from_half_tangent((a.tangent_ + b.tangent_) / divisor) : half_turn();
    }
    friend constexpr Arc operator-(Arc a, Arc b) {
        return Arc(std::max(a.tangent_ - b.tangent_, 0.0) / (1 + a.tangent_ * b.tangent_));
    }

    friend constexpr bool operator<(Arc a, Arc b) { return a.tangent_ < b.tangent_; }
    friend constexpr bool operator>(Arc a, Arc b) { return a.tangent_ > b.tangent_; }
    friend constexpr bool operator<=(Arc a, Arc b) { return a.tangent_ <= b.tangent_; }
    friend constexpr bool operator>=(Arc a, Arc b) { return a.tangent_ >= b.tangent_; }

  private:
    // Stands for infinity, and can be squared.
    static constexpr double kLargest = 1e30;

    constexpr explicit Arc(double tangent) : tangent_(tangent) {}

    double tangent_;
};

// Things this close together touch: 0.19 micrometres, in radians. Encoding may put a position
// 1e-14 rad outside its cell, and distances are computed to 3e-15 rad; this is well above both.
// Moving a cell's sides out by it moves its sharpest corner by less than a micrometre.
inline constexpr double kTolerance = 3e-14;

// All points within `radius` of the unit vector `center`.
struct Cap {
    Vec3 center;
    Arc radius;
};

inline constexpr Cap kWholeSphere = {{0, 0, 1}, Arc::half_turn()};

}  // namespace sfc
