// Where on the globe the shapes of the fine classes can be. Every prefix here lies within one.
#pragma once

#include <optional>

#include "core/key/chart/fine_boxes.h"
#include "core/key/format/faces.h"

namespace sfc {

// A box in space, and how the boxes of keys lie to it.
class FaceProbe {
  public:
    explicit FaceProbe(const SpaceBox& box);

    // No shape's box is nearer, in a straight line. It is infinite if no key has the prefix.
    double gap_within(Prefix prefix) const;

    // The same for the shapes of the prefix's class that lie outside it.
    double gap_outside(Prefix prefix) const;

    // gap_within() for 1 to kKeyBatch keys, but it may give any number above `enough` for one that
    // is. It does nothing, and returns false, unless they are all of one class and face.
    bool measure_keys(const Key* keys, std::size_t count, double enough, double* gaps) const;

    // About the leaf of the prefix whose shape is nearest.
    Key leaf_towards(Prefix prefix) const;

    // For the shapes of a section that come within `distance` along every axis.
    Extent extent_in(Prefix section, double distance) const;
    Patch patch_in(Prefix section, double distance) const;

  private:
    Chart own_chart(int size_class) const;
    bool is_on_one_face(int size_class, double distance) const;

    SpaceBox box_;
    int face_;
    Rect footprint_;    // on that face
    double clearance_;  // along some axis, from every middle that belongs to another face
};

// The middle of the prefix's centres, as a vector of any length; none unless it has one face.
std::optional<Vec3> fine_center(Prefix prefix);

Prefix fine_bucket(Prefix leaf, double metres);

}  // namespace sfc
