// A lossy test of whether a point lies in a box in three dimensions.
#pragma once

#include "core/region/region.h"
#include "core/sphere/space_box.h"

namespace sfc {

class SpaceWindow final : public Region {
  public:
    // The test fails outside `reach`, and holds within `sure`, which may be empty.
    SpaceWindow(const SpaceBox& reach, const SpaceBox& sure) : reach_(reach), sure_(sure) {}

    Verdict judge(Cell cell, Rigor rigor) const override;
    Cap bound() const override;

  private:
    SpaceBox reach_;
    SpaceBox sure_;
};

}  // namespace sfc
