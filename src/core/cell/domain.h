// The twelve roots and the 48 domains, the cells of level 2, as compile-time tables.
#pragma once

#include <array>

#include "core/cell/cell.h"
#include "core/sphere/sphere.h"

namespace sfc {

inline constexpr int kDomainLevel = 2;
inline constexpr int kDomainCount = kRootCount << kDomainLevel;

namespace detail {

// Each root's a, b and c, as the signs of a cube corner's x, y and z.
inline constexpr std::array<const char*, kRootCount> kRootCorners = {
    "+-- +-+ +++", "+++ ++- +--", "+-- ++- -+-", "-+- ++- +++", "+++ -++ -+-", "-+- -++ --+",
    "--+ -++ +++", "+++ +-+ --+", "--+ +-+ +--", "+-- --- --+", "--+ --- -+-", "-+- --- +--",
};

constexpr Vec3 cube_corner(const char* signs) {
    return {signs[0] == '+' ? 1.0 : -1.0, signs[1] == '+' ? 1.0 : -1.0,
            signs[2] == '+' ? 1.0 : -1.0};
}

// Scales a face centre, edge midpoint or corner of the cube to unit length.
constexpr Vec3 onto_sphere(const Vec3& v) {
    return v * (squared_length(v) == 1 ? 1 : squared_length(v) == 2 ? kSqrt2 / 2 : kSqrt3 / 3);
}

template <int kLevel>
constexpr std::array<Triangle, (kRootCount << kLevel)> coarse_triangles() {
    std::array<Triangle, (kRootCount << kLevel)> triangles{};
    for (int index = 0; index < kRootCount << kLevel; ++index) {
        const char* corners = kRootCorners[index >> kLevel];
        Triangle t = {cube_corner(corners), cube_corner(corners + 4), cube_corner(corners + 8)};
        for (int shift = kLevel - 1; shift >= 0; --shift) {
            const Vec3 m = (t.a + t.c) * 0.5;
            t = ((index >> shift) & 1) == 0 ? Triangle{t.a, m, t.b} : Triangle{t.b, m, t.c};
        }
        triangles[index] = {onto_sphere(t.a), onto_sphere(t.b), onto_sphere(t.c)};
    }
    return triangles;
}

}  // namespace detail

inline constexpr auto kRoots = detail::coarse_triangles<0>();
inline constexpr auto kHalfRoots = detail::coarse_triangles<1>();

// A domain's b is the midpoint of a cube edge. An even domain runs from a cube corner (a) to a
// face centre (c), and an odd one the other way.
inline constexpr auto kDomains = detail::coarse_triangles<kDomainLevel>();

}  // namespace sfc
