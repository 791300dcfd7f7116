// Where a shape that is computed from a row can be, given where the row is: the row's centroid,
// say, or its buffer in another projection.
#pragma once

#include <array>

#include "core/plane/origin.h"

namespace sfc {

// Steps that lead from the row to the derived shape. With none, the two have the same coordinates.
// It is plain data, which a plan can carry.
class Derivation {
  public:
    enum class Move : std::uint8_t {
        kNear,        // to within `distance` of the box, which may be zero
        kToMercator,  // each vertex from degrees to Web Mercator; no edge may be curved
        kToDegrees,   // and back
    };

    // False if there is no room for another step.
    [[nodiscard]] bool add(Move move, double distance = 0);

    // Says whether the steps so far give a single point.
    void set_gives_points(bool gives_points) { gives_points_ = gives_points; }

    // For estimates: leaves out the rows beyond the map, which a projection may bring to any x.
    void forget_wrapping() { wraps_ = false; }

    bool is_identity() const { return count_ == 0; }

    // Holds the shape that is derived from a row within `bounds`, and the box that is stored with
    // it.
    Rect image_of(Rect bounds) const;

    // If the box of a derived shape meets `reach`, that of its row meets this.
    Rect origin_of(Rect reach) const;

    // A point from which one at or near `p` would be derived.
    Vec2 origin_of(Vec2 p) const;

    // What the derived shapes of such rows are.
    Rows rows_of(Rows rows) const;

    bool operator==(const Derivation& other) const;

  private:
    static constexpr int kMostSteps = 6;

    std::array<double, kMostSteps> distances_{};
    std::array<Move, kMostSteps> moves_{};
    std::uint8_t count_ = 0;
    bool gives_points_ = false;
    bool wraps_ = true;
};

// The rows whose derived shapes may be in `base`, which must outlive this. It is sure of none.
class DerivedRegion final : public PlaneRegionOf<DerivedRegion> {
  public:
    DerivedRegion(const PlaneRegion& base, const Derivation& derivation)
        : base_(base), derivation_(derivation), reach_(derivation.origin_of(base.reach())) {}

    Rect reach() const override { return reach_; }
    Verdict judge(const Rect& bounds, Rows rows) const override;

  private:
    const PlaneRegion& base_;
    Derivation derivation_;
    Rect reach_;
};

// The distance from `base`, which must outlive this, to the shapes that are derived from rows.
class DerivedOrigin final : public PlaneOrigin {
  public:
    DerivedOrigin(const PlaneOrigin& base, const Derivation& derivation)
        : base_(base), derivation_(derivation) {}

    Vec2 anchor() const override { return derivation_.origin_of(base_.anchor()); }
    std::optional<Rect> bounds() const override { return std::nullopt; }
    double least(const Rect& rect, Rows rows) const override;

  private:
    const PlaneOrigin& base_;
    Derivation derivation_;
};

}  // namespace sfc
