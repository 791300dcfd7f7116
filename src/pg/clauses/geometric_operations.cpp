// The operations behind the server's own operators on point and box.
//
// Server rule: in geo_ops.c, most comparisons take numbers within EPSILON to be equal. Those of a
// point with a box or a circle are exact.
#include <array>
#include <cmath>

#include "core/lonlat/map_images.h"
#include "pg/clauses/operation.h"

extern "C" {
#include "nodes/primnodes.h"
#include "utils/fmgroids.h"
#include "utils/geo_decls.h"
}

namespace sfc::pg {
namespace {

// An argument's bounds, which are empty if they are not finite or are too large to measure by.
Rect checked(Vec2 low, Vec2 high) {
    const bool is_sane = Rect::square(kLargestCoordinate).contains({low, high}) &&
                         !std::isnan(low.x + low.y + high.x + high.y);
    return is_sane ? Rect{low, high} : Rect();
}

Rect fuzzy(const Rect& rect) { return rect.grown(3 * EPSILON + rounding_error(rect.outermost())); }

// Each kind of argument is read outside guarded(), and gives its bounds.
struct PointArgument {
    explicit PointArgument(Datum value)
        : point{DatumGetPointP(value)->x, DatumGetPointP(value)->y} {}
    Rect bounds() const { return checked(point, point); }

    Vec2 point;
};

struct BoxArgument {
    explicit BoxArgument(Datum value) : box(DatumGetBoxP(value)) {}
    Rect bounds() const { return checked({box->low.x, box->low.y}, {box->high.x, box->high.y}); }

    const BOX* box;
};

struct CircleArgument {
    explicit CircleArgument(Datum value) : circle(DatumGetCircleP(value)) {}
    Vec2 center() const { return {circle->center.x, circle->center.y}; }
    Rect bounds() const {
        const Rect square = Rect::at(center()).grown(circle->radius);
        return checked(square.low, square.high);
    }

    const CIRCLE* circle;
};

struct PolygonArgument {
    explicit PolygonArgument(Datum value) : polygon(DatumGetPolygonP(value)) {}
    Span<const Point> vertices() const {
        return {polygon->p, static_cast<std::size_t>(polygon->npts)};
    }
    Rect bounds() const {
        Rect all;
        for (const Point& p : vertices()) {
            if (checked({p.x, p.y}, {p.x, p.y}).is_empty()) return {};
            all = all.joined(Rect::at({p.x, p.y}));
        }
        return all;
    }

    const POLYGON* polygon;
};

// The next four functions make the region of a test, for an argument whose bounds are not empty.
template <typename Argument>
const PlaneRegion& touching(Prepared& owner, const Argument& /*argument*/, const Rect& bounds) {
    return owner.make<Window>(fuzzy(bounds));
}

const PlaneRegion& within_box(Prepared& owner, const BoxArgument& /*box*/, const Rect& bounds) {
    return owner.make<Window>(fuzzy(bounds), bounds);
}

const PlaneRegion& within_circle(Prepared& owner, const CircleArgument& circle,
                                 const Rect& /*bounds*/) {
    return owner.make<Disc>(circle.center(), circle.circle->radius);
}

// Server rule: lseg_crossing() puts a point on an edge if the cross product of the two is within
// EPSILON, which for a short edge is much farther away than that.
const PlaneRegion& within_polygon(Prepared& owner, const PolygonArgument& polygon,
                                  const Rect& bounds) {
    Shape shape = {Shape::Type::kPolygon, 0, {{Shape::Role::kShell, {}}}};
    std::vector<Vec2>& ring = shape.parts[0].positions;
    const Span<const Point> vertices = polygon.vertices();
    double margin = 0;
    for (std::size_t i = 0; i <= vertices.size; ++i) {
        check_interrupt(i);
        const Point& p = vertices[i % vertices.size];
        if (i > 0) {
            const double length = std::hypot(p.x - ring.back().x, p.y - ring.back().y);
            margin = std::max(margin, std::min(2 * EPSILON / length, length));
        }
        ring.push_back({p.x, p.y});
    }
    return owner.make<Surroundings>(shape, 0, margin + 3 * EPSILON, fuzzy(bounds));
}

template <typename Argument>
SpaceBox flat_bounds(const Argument& argument) {
    const Rect bounds = argument.bounds();
    if (bounds.is_empty()) return kEverywhere;
    const auto [low, high] = fuzzy(bounds);
    return {{low.x, low.y, 0}, {high.x, high.y, 0}};
}

template <typename Argument,
          const PlaneRegion& (*kMakeRegion)(Prepared&, const Argument&, const Rect&)>
class InRegion final : public CallState {
  public:
    explicit InRegion(const KeyFormat& format) : space_(format.space()) {}

    const Condition& bind_condition(const Datum* arguments) override {
        const Argument argument(arguments[0]);
        return *guarded([&]() -> const Condition* {
            prepared_.clear();
            const Rect bounds = argument.bounds();
            if (bounds.is_empty()) return &unbounded();
            return &space_.condition(kMakeRegion(prepared_, argument, bounds), kWideMap, prepared_);
        });
    }
    SpaceBox bounds_of(const Datum* arguments) override {
        return flat_bounds(Argument(arguments[0]));
    }

  private:
    const KeySpace& space_;
    Prepared prepared_;
};

template <typename Argument>
class ByDistance final : public CallState {
  public:
    explicit ByDistance(const KeyFormat& format) : space_(format.space()) {}

    const Metric& bind_metric(const Datum* arguments) override {
        const Argument argument(arguments[0]);
        return *guarded([&]() -> const Metric* {
            prepared_.clear();
            const Rect bounds = argument.bounds();
            if (bounds.is_empty()) return &Metric::unknown();
            if constexpr (std::is_same_v<Argument, PointArgument>)
                return &space_.metric(prepared_.make<PointOrigin>(argument.point), prepared_);
            return &space_.metric(prepared_.make<RectOrigin>(fuzzy(bounds)), prepared_);
        });
    }
    SpaceBox bounds_of(const Datum* arguments) override {
        return flat_bounds(Argument(arguments[0]));
    }

  private:
    const KeySpace& space_;
    Prepared prepared_;
};

std::optional<Radius> radius_of_circle(List* arguments) {
    Node* circle = nth<Node>(arguments, 0);
    if (!IsA(circle, FuncExpr) || castNode(FuncExpr, circle)->funcid != F_CIRCLE_POINT_FLOAT8)
        return std::nullopt;
    return constant_radius(nth<Node>(castNode(FuncExpr, circle)->args, 1), Radius::Unit::kPlanar);
}

constexpr Operation::Traits kPredicate = {false, true, true};
constexpr Operation::Traits kOrdering = {true, true, true};

const OperationWith<InRegion<BoxArgument, within_box>> kInBox(kPredicate);
const OperationWith<InRegion<CircleArgument, within_circle>> kInCircle(kPredicate,
                                                                       radius_of_circle);
const OperationWith<InRegion<PolygonArgument, within_polygon>> kInPolygon(kPredicate);
const OperationWith<InRegion<PointArgument, touching<PointArgument>>> kAtPoint(kPredicate);
const OperationWith<InRegion<BoxArgument, touching<BoxArgument>>> kAtBox(kPredicate);
const OperationWith<ByDistance<PointArgument>> kAwayFromPoint(kOrdering);
const OperationWith<ByDistance<BoxArgument>> kAwayFromBox(kOrdering);
const OperationWith<ByDistance<CircleArgument>> kAwayFromCircle(kOrdering);
const OperationWith<ByDistance<PolygonArgument>> kAwayFromPolygon(kOrdering);

Operations find_operations(Oid function) {
    switch (function) {
        case F_ON_PB:
            return {&kInBox, &kAtPoint};
        case F_BOX_CONTAIN_PT:
            return {&kAtPoint, &kInBox};
        case F_PT_CONTAINED_CIRCLE:
            return {&kInCircle};
        case F_CIRCLE_CONTAIN_PT:
            return {nullptr, &kInCircle};
        case F_PT_CONTAINED_POLY:
            return {&kInPolygon};
        case F_POLY_CONTAIN_PT:
            return {nullptr, &kInPolygon};
        case F_POINT_EQ:
            return {&kAtPoint, &kAtPoint};
        case F_BOX_OVERLAP:
            return {&kInBox, &kInBox};
        case F_BOX_CONTAINED:
            return {&kInBox, &kAtBox};
        case F_BOX_CONTAIN:
            return {&kAtBox, &kInBox};
        case F_BOX_SAME:
            return {&kAtBox, &kAtBox};
        case F_POINT_DISTANCE:
            return {&kAwayFromPoint, &kAwayFromPoint};
        case F_DIST_PB:
            return {&kAwayFromBox, &kAwayFromPoint};
        case F_DIST_BP:
            return {&kAwayFromPoint, &kAwayFromBox};
        case F_DIST_PC:
            return {&kAwayFromCircle};
        case F_DIST_CPOINT:
            return {nullptr, &kAwayFromCircle};
        case F_DIST_PPOLY:
            return {&kAwayFromPolygon};
        case F_DIST_POLYP:
            return {nullptr, &kAwayFromPolygon};
        default:
            return {};
    }
}

}  // namespace

void register_geometric_operations() {
    register_key_function({"sfc_encode_point", &KeySpace::cells()});
    register_key_function({"sfc_key_of_point", &KeySpace::plane()});
    register_key_function({"sfc_key_of_box", &KeySpace::plane()});
    register_operations(find_operations);
}

}  // namespace sfc::pg
