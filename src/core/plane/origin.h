// Distances in the plane that only the row can measure exactly, known by their bounds.
#pragma once

#include <optional>

#include "core/plane/region.h"

namespace sfc {

// What is measured from. Distances are in the units of the ORDER BY expression.
class PlaneOrigin {
  public:
    virtual ~PlaneOrigin() = default;

    // A point of it, or near it.
    virtual Vec2 anchor() const = 0;

    // A rectangle that no row is farther from than its distance says, if there is one.
    virtual std::optional<Rect> bounds() const = 0;

    // No row within `rect` is nearer.
    virtual double least(const Rect& rect, Rows rows) const = 0;

    // No point within `rect` is farther; infinite if that is not known.
    virtual double most(const Rect& /*rect*/) const { return INFINITY; }
};

// The straight line from a point, which must be within kLargestCoordinate.
class PointOrigin final : public PlaneOrigin {
  public:
    explicit PointOrigin(Vec2 point)
        : point_(point), error_(rounding_error(Rect::at(point).outermost())) {}

    Vec2 anchor() const override { return point_; }
    std::optional<Rect> bounds() const override { return Rect::at(point_).grown(error_); }
    double least(const Rect& rect, Rows /*rows*/) const override {
        return std::max(rect.gap(Rect::at(point_)) * (1 - 1e-14) - error_, 0.0);
    }
    double most(const Rect& rect) const override {
        return std::sqrt(rect.squared_reach(point_)) * (1 + 1e-14) + error_;
    }

  private:
    Vec2 point_;
    double error_;
};

// From something within a rectangle to a box round the row, which may be rounded out to floats.
class RectOrigin final : public PlaneOrigin {
  public:
    explicit RectOrigin(const Rect& bounds);

    Vec2 anchor() const override { return bounds_.center(); }
    std::optional<Rect> bounds() const override { return bounds_; }
    double least(const Rect& rect, Rows rows) const override;

  private:
    Rect bounds_;
};

// From the nearest point of a shape, which must be as Surroundings asks.
class ShapeOrigin final : public PlaneOrigin {
  public:
    explicit ShapeOrigin(const Shape& shape);

    Vec2 anchor() const override { return edges_.first_vertex(); }
    std::optional<Rect> bounds() const override { return edges_.bounds().grown(error_); }
    double least(const Rect& rect, Rows rows) const override;

    std::size_t memory_used() const { return edges_.memory_used(); }

  private:
    EdgeTree edges_;
    double error_;
};

}  // namespace sfc
