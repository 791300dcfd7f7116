// The six faces of the globe, on which format 2 files shapes. A face is seen from far out along an
// axis, so a box on it keeps two of its three dimensions exactly.
#pragma once

#include "core/key/format/box_code.h"
#include "core/sphere/space_box.h"

namespace sfc::faces {

// In the order +x, -x, +y, -y, +z, -z.
inline constexpr int kCount = 6;
inline constexpr int kFirstPolar = 4;

// The polar faces begin at 61 degrees. The others keep z, in which a line along a parallel is thin.
inline constexpr double kPolarHeight = 0.875;

// A shape belongs to the face of its box's middle.
inline int face_of(const Vec3& middle) {
    if (std::abs(middle.z) > kPolarHeight) return middle.z > 0 ? 4 : 5;
    if (std::abs(middle.x) >= std::abs(middle.y)) return middle.x >= 0 ? 0 : 1;
    return middle.y >= 0 ? 2 : 3;
}

// The same box with x and y across the face, and z up from the centre of the globe towards it.
inline SpaceBox on_face(int face, const SpaceBox& box) {
    const auto turned = [face](const Vec3& p) {
        return face < 2 ? Vec3{p.y, p.z, p.x} : face < kFirstPolar ? Vec3{p.x, p.z, p.y} : p;
    };
    const Vec3 low = turned(box.low);
    const Vec3 high = turned(box.high);
    return face % 2 == 0 ? SpaceBox{low, high}
                         : SpaceBox{{low.x, low.y, -high.z}, {high.x, high.y, -low.z}};
}

inline Rect footprint(const SpaceBox& box) {
    return {{box.low.x, box.low.y}, {box.high.x, box.high.y}};
}

// What a key says of a box on its face, given a rectangle that holds its footprint: it is about as
// high as the globe is there. The result only grows with the rectangle.
inline SpaceBox box_over(const Rect& rect) {
    const auto height = [](double squared) { return std::sqrt(std::max(1 - squared, 0.0)); };
    const double length = std::max(rect.width(), rect.height());
    const double margin = 0x1p-21 + length * length;
    return {{rect.low.x, rect.low.y, height(rect.squared_reach({0, 0})) - margin},
            {rect.high.x, rect.high.y, height(rect.squared_gap(Rect::at({0, 0}))) + margin}};
}

// No box of a fine class reaches farther from its middle along any axis. That is four times as far
// as it reaches across its face, which is steep at the corners.
inline double reach_of_class(int size_class) {
    return rings::power_of_two(2 - box_code::side_bits(size_class));
}

}  // namespace sfc::faces
