// The trigonometry under the stored format. An index outlives the C library that built it, so
// this uses only IEEE 754 addition and multiplication, in a fixed order. Changing any constant
// or the order of any operation here changes stored keys.
#pragma once

#include <cfloat>
#include <cstdint>

#include "core/sphere/position.h"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "keys need strict double arithmetic: no -ffast-math, and SSE2 rather than x87"
#endif

namespace sfc {

// Longitude and latitude side by side. Both go through one evaluation, and selecting with masks
// instead of branches matters because the quadrant of real data is unpredictable.
using Lanes = double __attribute__((vector_size(16)));
using LaneMask = std::int64_t __attribute__((vector_size(16)));

inline Lanes lesser(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes greater(Lanes a, Lanes b) { return a > b ? a : b; }

inline Lanes choose(LaneMask mask, Lanes if_set, Lanes if_clear) {
    return reinterpret_cast<Lanes>((mask & reinterpret_cast<LaneMask>(if_set)) |
                                   (~mask & reinterpret_cast<LaneMask>(if_clear)));
}

struct SinCos {
    Lanes sin;
    Lanes cos;
};

// For angles of 0 to 45 degrees. Taylor series whose first omitted terms are below 5e-17.
__attribute__((always_inline)) inline SinCos sin_cos_in_octant(Lanes degrees) {
    const Lanes x = degrees * kRadiansPerDegree;
    const Lanes x2 = x * x;
    const Lanes x4 = x2 * x2;
    const Lanes x8 = x4 * x4;
    const Lanes odd =
        ((-1.0 / 6 + x2 * (1.0 / 120)) + x4 * (-1.0 / 5040 + x2 * (1.0 / 362880))) +
        x8 * ((-1.0 / 39916800 + x2 * (1.0 / 6227020800)) + x4 * (-1.0 / 1307674368000));
    const Lanes even = ((-1.0 / 2 + x2 * (1.0 / 24)) + x4 * (-1.0 / 720 + x2 * (1.0 / 40320))) +
                       x8 * ((-1.0 / 3628800 + x2 * (1.0 / 479001600)) +
                             x4 * (-1.0 / 87178291200 + x2 * (1.0 / 20922789888000)));
    const Lanes cos = 1.0 + x2 * even;
    return {degrees == 45.0 ? cos : x + (x * x2) * odd, cos};
}

// A position folded into the first octant, and the folds that it took.
struct Folded {
    SinCos reduced;
    LaneMask negative;  // the sine is
    LaneMask obtuse;    // the cosine is negative
    LaneMask steep;     // sine and cosine have changed places
};

// The position must be valid. Every subtraction whose result is kept is exact.
__attribute__((always_inline)) inline Folded fold(LonLat position) {
    const Lanes given = {position.lon, position.lat};
    const Lanes size = greater(given, -given);
    const Lanes in_half = lesser(size, 360.0 - size);
    const Lanes in_quadrant = lesser(in_half, 180.0 - in_half);
    return {sin_cos_in_octant(lesser(in_quadrant, 90.0 - in_quadrant)),
            (given < 0.0) | (given > 180.0), in_half > 90.0, in_quadrant > 45.0};
}

// to_vector() for a position known to be valid.
inline Vec3 unit_vector(LonLat position) {
    const auto [reduced, negative, obtuse, steep] = fold(position);
    const Lanes sin_size = choose(steep, reduced.cos, reduced.sin);
    const Lanes cos_size = choose(steep, reduced.sin, reduced.cos);
    const Lanes sin = choose(negative, -sin_size, sin_size);
    const Lanes cos = choose(obtuse, -cos_size, cos_size);
    return {cos[1] * cos[0], cos[1] * sin[0], sin[1]};
}

}  // namespace sfc
