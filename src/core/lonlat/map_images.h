// Where the points of a cell are on a map that has longitude as x and latitude as y.
#pragma once

#include "core/cell/cell.h"
#include "core/plane/rect.h"
#include "core/sphere/position.h"

namespace sfc {

// The positions that sfc_encode() takes: from numbers, and from a geometry.
inline constexpr Rect kWideMap = {{-180, -90}, {360, 90}};
inline constexpr Rect kMap = {{-180, -90}, {180, 90}};

class MapImages {
  public:
    // Cells near `focus`, which is moved onto the map, are placed without trigonometry.
    MapImages(const Rect& map, Vec2 focus);

    Vec2 focus() const { return focus_; }

    // Calls visit(rect) on one to three rectangles that between them hold every position on the
    // map that is encoded as the cell. A cell does not tell -180 from 180, or -10 from 350.
    template <typename Visit>
    void for_each(Cell cell, Visit visit) const {
        Rect rect = bounds_of(cell);
        if (rect.low.x > 180) rect = rect.shifted(-360);
        if (rect.high.x < -180) rect = rect.shifted(360);
        for (const double shift : {0, 360, -360}) {
            if (const Rect image = rect.shifted(shift).clipped(map_); !image.is_empty())
                visit(image);
            if (rect.width() == INFINITY) break;
        }
    }

    // Gives the images, much quicker than for_each(), of up to kKeyBatch cells. `images` has room
    // for that many. Returns false unless they are leaves near the focus, with one image each.
    bool place_leaves(const Key* keys, std::size_t count, Rect* images) const;

  private:
    // bounds_of() and position_of() give longitudes round the focus's, and so perhaps off the map.
    Rect bounds_of(Cell cell) const;
    Vec2 position_of(const Vec3& direction) const;

    Rect map_;
    Vec2 focus_;
    Vec2 meridian_;  // the cosine and sine of the focus's longitude
    Vec2 parallel_;  // and of its latitude
};

}  // namespace sfc
