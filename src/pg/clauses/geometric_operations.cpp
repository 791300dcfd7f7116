// The operations behind the server's own operators on point and box.
//
// Server rule: in geo_ops.c, most comparisons take numbers within EPSILON to be equal. Those of a
// point with a box or a circle are exact.
#include <array>
#include <cmath>

#include "pg/clauses/operation.h"
#include "pg/clauses/parts.h"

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

// These make the Area of a test, for an argument whose bounds are not empty.
template <typename Argument>
const Area& touching(Parts& parts, const Argument& /*argument*/, const Rect& bounds) {
    return parts.make<Window>(fuzzy(bounds));
}

const Area& within_box(Parts& parts, const BoxArgument& /*box*/, const Rect& bounds) {
    return parts.make<Window>(fuzzy(bounds), bounds);
}

const Area& within_circle(Parts& parts, const CircleArgument& circle, const Rect& /*bounds*/) {
    return parts.make<Disc>(circle.center(), circle.circle->radius);
}

// Server rule: lseg_crossing() puts a point on an edge if the cross product of the two is within
// EPSILON, which for a short edge is much farther away than that.
const Area& within_polygon(Parts& parts, const PolygonArgument& polygon, const Rect& bounds) {
    Shape shape = {Shape::Type::kPolygon, 0, {{Shape::Role::kShell, {}}}};
    std::vector<LonLat>& ring = shape.parts[0].positions;
    const Span<const Point> vertices = polygon.vertices();
    double margin = 0;
    for (std::size_t i = 0; i <= vertices.size; ++i) {
        check_interrupt(i);
        const Point& p = vertices[i % vertices.size];
        if (i > 0) {
            const double length = std::hypot(p.x - ring.back().lon, p.y - ring.back().lat);
            margin = std::max(margin, std::min(2 * EPSILON / length, length));
        }
        ring.push_back({p.x, p.y});
    }
    return parts.make<Surroundings>(shape, 0, margin + 3 * EPSILON, fuzzy(bounds));
}

template <typename Argument, const Area& (*kMakeArea)(Parts&, const Argument&, const Rect&)>
class InArea final : public Predicate {
  public:
    explicit InArea(const Binding& binding) : format_(binding.format) {}

    const Condition& bind(const Datum* arguments) override {
        const Argument argument(arguments[0]);
        return *guarded([&]() -> const Condition* {
            parts_.clear();
            const Rect bounds = argument.bounds();
            if (bounds.is_empty()) return &ConstantCondition::of(Verdict::kMaybe);
            return &parts_.condition_for(format_, kMakeArea(parts_, argument, bounds), kWideMap);
        });
    }

  private:
    KeyFormat format_;
    Parts parts_;
};

template <typename Argument>
class ByDistance final : public Ordering {
  public:
    explicit ByDistance(const Binding& binding) : format_(binding.format) {}

    const Metric& bind(const Datum* arguments) override {
        const Argument argument(arguments[0]);
        return *guarded([&]() -> const Metric* {
            parts_.clear();
            const Rect bounds = argument.bounds();
            if (bounds.is_empty()) return &Metric::unknown();
            if constexpr (std::is_same_v<Argument, PointArgument>)
                return &parts_.metric_for(format_, parts_.make<PointOrigin>(argument.point));
            return &parts_.metric_for(format_, parts_.make<RectOrigin>(fuzzy(bounds)));
        });
    }

  private:
    KeyFormat format_;
    Parts parts_;
};

std::optional<Radius> radius_of_circle(List* arguments) {
    Node* circle = nth<Node>(arguments, 0);
    if (!IsA(circle, FuncExpr) || castNode(FuncExpr, circle)->funcid != F_CIRCLE_POINT_FLOAT8)
        return std::nullopt;
    return constant_radius(nth<Node>(castNode(FuncExpr, circle)->args, 1), Radius::Unit::kPlanar);
}

template <typename Argument>
using Touching = InArea<Argument, touching<Argument>>;

constexpr auto kSource = Operation::Operand::kSource;

constexpr std::array<Operation, 9> kOperations = {
    Operation::predicate<InArea<BoxArgument, within_box>>("in box", kSource),
    Operation::predicate<InArea<CircleArgument, within_circle>>("in circle", kSource,
                                                                radius_of_circle),
    Operation::predicate<InArea<PolygonArgument, within_polygon>>("in polygon", kSource),
    Operation::predicate<Touching<PointArgument>>("at point", kSource),
    Operation::predicate<Touching<BoxArgument>>("at box", kSource),
    Operation::ordering<ByDistance<PointArgument>>("away from point", kSource),
    Operation::ordering<ByDistance<BoxArgument>>("away from box", kSource),
    Operation::ordering<ByDistance<CircleArgument>>("away from circle", kSource),
    Operation::ordering<ByDistance<PolygonArgument>>("away from polygon", kSource),
};

// The operation that a function is when the row is its first or its second argument.
std::array<const char*, 2> operations_of(Oid function) {
    switch (function) {
        case F_ON_PB:
            return {"in box", "at point"};
        case F_BOX_CONTAIN_PT:
            return {"at point", "in box"};
        case F_PT_CONTAINED_CIRCLE:
            return {"in circle"};
        case F_CIRCLE_CONTAIN_PT:
            return {nullptr, "in circle"};
        case F_PT_CONTAINED_POLY:
            return {"in polygon"};
        case F_POLY_CONTAIN_PT:
            return {nullptr, "in polygon"};
        case F_POINT_EQ:
            return {"at point", "at point"};
        case F_BOX_OVERLAP:
            return {"in box", "in box"};
        case F_BOX_CONTAINED:
            return {"in box", "at box"};
        case F_BOX_CONTAIN:
            return {"at box", "in box"};
        case F_BOX_SAME:
            return {"at box", "at box"};
        case F_POINT_DISTANCE:
            return {"away from point", "away from point"};
        case F_DIST_PB:
            return {"away from box", "away from point"};
        case F_DIST_BP:
            return {"away from point", "away from box"};
        case F_DIST_PC:
            return {"away from circle"};
        case F_DIST_CPOINT:
            return {nullptr, "away from circle"};
        case F_DIST_PPOLY:
            return {"away from polygon"};
        case F_DIST_POLYP:
            return {nullptr, "away from polygon"};
        default:
            return {};
    }
}

List* match_function(Oid function, List* arguments) {
    return Call::on_arguments(operations_of(function), arguments);
}

}  // namespace

void register_geometric_operations() {
    register_operations({kOperations.data(), kOperations.size()}, match_function);
}

}  // namespace sfc::pg
