// Remembers a region's verdicts on the places where many points fall.
#pragma once

#include <vector>

#include "core/plane/region.h"

namespace sfc {

// A grid of four by four squares over the region's reach. A square is judged as a whole when a
// second point falls into it. If that leaves doubt, it gets a grid of its own once more points
// have.
class VerdictGrid {
  public:
    // `region` must outlive this, which takes at most about `most_bytes`.
    VerdictGrid(const PlaneRegion& region, std::size_t most_bytes);

    // It says kYes or kNo only where that is true of the point.
    Verdict judge(Vec2 p);

  private:
    const PlaneRegion& region_;
    Rect bounds_;  // empty if there is no grid
    std::size_t most_squares_;

    // Each is a verdict, a count of points, or else where its own grid starts.
    std::vector<std::int32_t> squares_;
};

}  // namespace sfc
