// Vectors in three dimensions.
#pragma once

#include <cmath>

namespace sfc {

struct Vec3 {
    double x;
    double y;
    double z;
};

constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
constexpr Vec3 operator*(const Vec3& a, double s) { return {a.x * s, a.y * s, a.z * s}; }
constexpr bool operator==(const Vec3& a, const Vec3& b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

constexpr double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

constexpr double squared_length(const Vec3& a) { return dot(a, a); }
inline double length(const Vec3& a) { return std::sqrt(squared_length(a)); }

// `a` must not be zero.
inline Vec3 normalized(const Vec3& a) { return a * (1 / length(a)); }

// cross(a, b) for vectors of about the same length, with its direction accurate however close
// together they are: the difference of close vectors is exact.
constexpr Vec3 plane_normal(const Vec3& a, const Vec3& b) { return cross(a, b - a); }

}  // namespace sfc
