// Tests in the plane that only the row can make exactly, known by what they say of a rectangle.
#pragma once

#include "core/plane/edge_tree.h"
#include "core/search/condition.h"

namespace sfc {

// What the rows within a rectangle may be.
enum class Rows : std::uint8_t {
    kPoints,
    kShapes,  // every vertex is within it

    // Only their stored boxes are, which is all that a key tells. A box leaves out a polygon's
    // holes, and may be older than the vertices. So, as in GiST, such a row is ruled out only if
    // its box misses the reach.
    kBoxes,
};

// How long the longer side of a row's stored box may be.
struct Lengths {
    double least = 0;
    double most = INFINITY;

    bool overlaps(const Lengths& other) const { return least <= other.most && other.least <= most; }
};

class PlaneRegion {
  public:
    virtual ~PlaneRegion() = default;

    // The bounds of every row that passes meet this.
    virtual Rect reach() const = 0;

    // kNo or kYes only if that is true of all such rows that lie within `bounds`.
    virtual Verdict judge(const Rect& bounds, Rows rows) const = 0;

    // judge() for rows that each lie within their own rectangle.
    virtual void judge_all(const Rect* bounds, std::size_t count, Rows rows,
                           Verdict* verdicts) const = 0;

    // Of every row that passes.
    virtual Lengths lengths() const { return {}; }

    // Whether judge_inner_box() may tell more of a row that judge() is in doubt about. Each side of
    // that row's stored box is at or beyond the same side of `inner`. For a small box, the sides of
    // `inner` have passed each other.
    virtual bool has_box_rule() const { return false; }
    virtual Verdict judge_inner_box(const Rect& /*inner*/) const { return Verdict::kMaybe; }
};

// Gives a PlaneRegion a judge_all() in which its own judge() is inlined.
template <typename Self>
class PlaneRegionOf : public PlaneRegion {
  public:
    void judge_all(const Rect* bounds, std::size_t count, Rows rows,
                   Verdict* verdicts) const final {
        for (std::size_t i = 0; i < count; ++i)
            verdicts[i] = static_cast<const Self*>(this)->judge(bounds[i], rows);
    }
};

// Rows within one rectangle pass, and those that miss another fail.
class Window final : public PlaneRegionOf<Window> {
  public:
    // `sure` may be empty.
    explicit Window(const Rect& reach, const Rect& sure = {}) : reach_(reach), sure_(sure) {}

    Rect reach() const override { return reach_; }
    Verdict judge(const Rect& bounds, Rows /*rows*/) const override {
        return static_cast<Verdict>(int{reach_.meets(bounds)} + int{sure_.contains(bounds)});
    }

  private:
    Rect reach_;
    Rect sure_;
};

// Rows whose stored boxes have at least this area, which is more than zero.
class LargeBoxes final : public PlaneRegionOf<LargeBoxes> {
  public:
    explicit LargeBoxes(double area) : area_(area) {}

    Rect reach() const override { return kWholePlane; }
    Verdict judge(const Rect& bounds, Rows rows) const override {
        const bool is_small = rows == Rows::kPoints || bounds.width() * bounds.height() < area_;
        return is_small ? Verdict::kNo : Verdict::kMaybe;
    }
    Lengths lengths() const override { return {std::sqrt(area_), INFINITY}; }

  private:
    double area_;
};

// Rows that come within `radius` of a point, which must be within kLargestCoordinate.
class Disc final : public PlaneRegionOf<Disc> {
  public:
    Disc(Vec2 center, double radius);

    Rect reach() const override { return Rect::at(center_).grown(outer_); }
    Verdict judge(const Rect& bounds, Rows rows) const override {
        const bool is_near = rows == Rows::kBoxes
                                 ? bounds.meets(reach())
                                 : bounds.squared_gap(Rect::at(center_)) <= outer_ * outer_;
        const bool is_sure = bounds.squared_reach(center_) < inner_ * inner_;
        return static_cast<Verdict>(int{is_near} + int{is_sure});
    }

  private:
    Vec2 center_;
    double inner_;
    double outer_;
};

// Rows that come within a distance of a shape, or lie in its polygons. The test may go either way
// within `margin` of where it changes.
class Surroundings final : public PlaneRegionOf<Surroundings> {
  public:
    // The shape must be as EdgeTree asks, and within kLargestCoordinate.
    Surroundings(const Shape& shape, double distance, double margin, const Rect& reach)
        : edges_(shape), distance_(distance), margin_(margin), reach_(reach) {}

    Rect reach() const override { return reach_; }
    Verdict judge(const Rect& bounds, Rows rows) const override {
        if (!reach_.meets(bounds)) return Verdict::kNo;
        const Verdict verdict = judge_nearness(bounds);
        return rows == Rows::kBoxes ? std::max(verdict, Verdict::kMaybe) : verdict;
    }

    std::size_t memory_used() const { return edges_.memory_used(); }

  private:
    Verdict judge_nearness(const Rect& bounds) const;

    EdgeTree edges_;
    double distance_;
    double margin_;
    Rect reach_;
};

}  // namespace sfc
