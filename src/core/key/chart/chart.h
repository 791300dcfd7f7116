// A square through which keys follow the curve: a ring of one section, or a face of the globe.
#pragma once

#include "core/key/format/rings.h"
#include "core/plane/rect.h"
#include "core/search/condition.h"

namespace sfc {

// The bits of `key` from just below level `above` down to level `last`.
constexpr std::uint64_t digits_of(Key key, int above, int last) {
    return key >> (kRootShift - last) & ((std::uint64_t{1} << (last - above)) - 1);
}

// A triangle of the curve, or the whole square.
struct Wedge {
    Rect bounds;
    Rect diagonals = kWholePlane;  // holds (x + y, x - y) of its points

    // No point outside the wedge is nearer to `rect`.
    double depth_of(const Rect& rect) const;
};

// Holds (x + y, x - y) of the points in `rect`, but for rounding, which is monotonic and so never
// carries a sum across a number that a wedge can hold.
inline Rect diagonals_of(const Rect& rect) {
    return {{rect.low.x + rect.low.y, rect.low.x - rect.high.y},
            {rect.high.x + rect.high.y, rect.high.x - rect.low.y}};
}

struct Chart {
    Prefix top;  // of all its keys
    int ring;    // whose square it is
    int digits;  // of a path; any later bits of a key mean something else

    // Where the positions of a prefix are. It lies within the chart, or else holds it.
    Wedge wedge_of(Prefix prefix) const;

    // The middle of that.
    Vec2 center_of(Prefix prefix) const;

    // The first key whose position is at `p`, or else the nearest to it within the square.
    Key key_at(Vec2 p) const;

    // About the key of the prefix whose position is nearest to `p`.
    Key key_towards(Prefix prefix, Vec2 p) const;

    // The level of the prefixes that are about as large as `rect`.
    int level_of(const Rect& rect) const;

    // Holds the keys whose positions are in `rect`.
    Prefix prefix_round(const Rect& rect) const;

    // Holds the keys of the shapes that meet `met`, if none reaches farther from its position.
    Patch patch_round(const Rect& met, double reach) const;
};

// One of the 2^kPathPairs by 2^kPathPairs squares of a chart, counted from its middle.
struct Square {
    std::int32_t x;
    std::int32_t y;
};

// The square at the end of a path. `path` has it where the key of a point in the plane does.
__attribute__((always_inline)) inline Square square_of(Key path) {
    using rings::kPathDigits, rings::kPathPairs;
    const GridTriangle t =
        half_square(path << (kRootShift - kDomainLevel - kPathDigits), kPathPairs);
    const std::int32_t mirror = -static_cast<std::int32_t>(path >> kPathDigits & 1);
    // The middle of the diagonal is that of the square.
    const auto place = [mirror](std::uint32_t a, std::uint32_t c) {
        const auto from_corner = static_cast<std::int32_t>((a + c) >> (kGridBits + 1 - kPathPairs));
        return (from_corner - (1 << (kPathPairs - 1))) ^ mirror;
    };
    return {place(t.a.u, t.c.u), place(t.a.w, t.c.w)};
}

// The square_of() of up to kKeyBatch paths at once.
class Squares {
  public:
    template <typename PathAt>
    Squares(std::size_t count, PathAt path_at) {
        std::array<Key, kKeyBatch> paths;
        for (std::size_t i = 0; i < count; ++i) paths[i] = path_at(i);
        for (std::size_t i = count; i % kLanes != 0; ++i) paths[i] = 0;
        for (std::size_t i = 0; i < count; i += kLanes) locate_lanes(&paths[i], &xs_[i], &ys_[i]);
    }

    Square operator[](std::size_t i) const { return {xs_[i], ys_[i]}; }

  private:
    static constexpr std::size_t kLanes = 8;
    static_assert(kKeyBatch % kLanes == 0);

    static void locate_lanes(const Key* paths, std::int32_t* xs, std::int32_t* ys);

    std::array<std::int32_t, kKeyBatch> xs_;
    std::array<std::int32_t, kKeyBatch> ys_;
};

}  // namespace sfc
