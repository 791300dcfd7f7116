#include "postgis/spellings/measures.h"

#include <cmath>

#include "core/lonlat/map_images.h"
#include "pg/clauses/call.h"
#include "postgis/spellings/wrappers.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

constexpr int kSides = 4;

// What the server guesses of any comparison.
constexpr double kShareOfOneLimit = 1.0 / 3;

double open_side(int side) { return side < 2 ? -INFINITY : INFINITY; }

bool is_open(const List* window, int side) {
    return pg::constant_number(pg::nth<Node>(window, side)) == open_side(side);
}

// The server takes NaN to be above all numbers. A row that has one has no place, and is always
// found.
Rect window_of(const Datum* arguments) {
    const auto side = [arguments](int i) {
        const double value = DatumGetFloat8(arguments[i]);
        return std::isnan(value) ? open_side(i) : value;
    };
    return {{side(0), side(1)}, {side(2), side(3)}};
}

// A call that keeps the rows in a region of the plane.
class PlanarCall : public pg::CallState {
  public:
    explicit PlanarCall(const pg::KeyFormat& format) : space_(format.space()) {}

  protected:
    template <typename Region, typename... Arguments>
    const Condition& condition_of(Arguments... arguments) {
        return *pg::guarded([&] {
            prepared_.clear();
            return &space_.condition(prepared_.make<Region>(arguments...), kMap, prepared_);
        });
    }

  private:
    const KeySpace& space_;
    Prepared prepared_;
};

class InWindow final : public PlanarCall {
  public:
    using PlanarCall::PlanarCall;

    // Limits that contradict each other are still met by NaN.
    const Condition& bind_condition(const Datum* arguments) override {
        const Rect given = window_of(arguments);
        const Rect on_plane = Rect::square(FLT_MAX);
        const Rect window = Rect::at(on_plane.point_nearest(given.low))
                                .joined(Rect::at(on_plane.point_nearest(given.high)));
        const Rect reach = given.is_empty() ? Rect::at(window.low) : window;
        return condition_of<Window>(reach, reach);
    }
};

class AtLeastArea final : public PlanarCall {
  public:
    using PlanarCall::PlanarCall;

    const Condition& bind_condition(const Datum* arguments) override {
        constexpr double kRounding = 1e-6;
        constexpr double kNextToNothing = 1e-100;
        const double area = DatumGetFloat8(arguments[0]) * (1 - kRounding);
        return area > kNextToNothing && std::isfinite(area) ? condition_of<LargeBoxes>(area)
                                                            : unbounded();
    }
};

class PointsInWindows final : public pg::PairJudge {
  public:
    explicit PointsInWindows(bool are_points_built) : are_points_built_(are_points_built) {}

    bool is_flat() const override { return true; }
    std::optional<SpaceBox> describe_built(const pg::CallValues& row, Note& /*note*/) override {
        return box_of(row, are_points_built_);
    }
    std::optional<SpaceBox> start_probe(const pg::CallValues& row) override {
        return box_of(row, !are_points_built_);
    }
    Distance least_distance(double /*gap*/) const override { return Distance(0); }

  private:
    static std::optional<SpaceBox> box_of(const pg::CallValues& row, bool is_point) {
        Rect rect = kWholePlane;
        if (!is_point) {
            rect = window_of(row.values.data());
            rect = Rect::at(rect.low).joined(Rect::at(rect.high));
        } else if (const StoredHeader header = header_of(row.values[0]); header.is_empty) {
            return std::nullopt;
        } else if (header.point && !std::isnan(header.point->x + header.point->y)) {
            rect = Rect::at(*header.point);
        }
        const Vec2 low = Rect::square(FLT_MAX).point_nearest(rect.low);
        const Vec2 high = Rect::square(FLT_MAX).point_nearest(rect.high);
        return SpaceBox{{low.x, low.y, 0}, {high.x, high.y, 0}};
    }

    bool are_points_built_;
};

pg::Operation::Traits traits_of_a_measure(bool is_fusable) {
    pg::Operation::Traits traits;
    traits.is_on_source = traits.is_lossy = traits.is_respelled = true;
    traits.is_fusable = is_fusable;
    traits.ends_with_distance = !is_fusable;
    return traits;
}

class WindowOperation final : public pg::Operation {
  public:
    WindowOperation() : Operation(traits_of_a_measure(true)) {}

    pg::CallState* make_state(const pg::KeyFormat& format, Oid /*argument_type*/) const override {
        return pg::make_in<InWindow>(CurrentMemoryContext, format);
    }
    pg::PairJudge* make_pair_judge(const pg::PairForm& form) const override {
        return pg::make_in<PointsInWindows>(CurrentMemoryContext, form.is_operand_built);
    }

    bool unwrap(Node* operand, const pg::IndexKey& key, pg::Spelling& spelling) const override {
        return postgis::unwrap(operand, key, spelling).has_value();
    }

    List* fuse(List* arguments, List* others) const override {
        List* both = NIL;
        for (int side = 0; side < kSides; ++side) {
            if (!is_open(arguments, side) && !is_open(others, side)) return NIL;
            both = lappend(both, list_nth(is_open(arguments, side) ? others : arguments, side));
        }
        return both;
    }

    std::optional<double> likely_share(List* arguments) const override {
        int limits = 0;
        for (int side = 0; side < kSides; ++side) limits += is_open(arguments, side) ? 0 : 1;
        const auto is_closed = [&](int axis) {
            return !is_open(arguments, axis) && !is_open(arguments, axis + 2);
        };
        // A limit that is not known yet, and has no opposite, may well keep every row.
        if (!is_closed(0) && !is_closed(1)) return 1;
        return limits < kSides ? std::optional(std::pow(kShareOfOneLimit, limits)) : std::nullopt;
    }
};

class AreaOperation final : public pg::Operation {
  public:
    AreaOperation() : Operation(traits_of_a_measure(false)) {}

    pg::CallState* make_state(const pg::KeyFormat& format, Oid /*argument_type*/) const override {
        return pg::make_in<AtLeastArea>(CurrentMemoryContext, format);
    }

    // Even the bare column needs its facts.
    bool accepts(Node* /*operand*/, Node* /*indexed*/,
                 const pg::KeyFormat& /*format*/) const override {
        return false;
    }
    bool unwrap(Node* operand, const pg::IndexKey& key, pg::Spelling& spelling) const override {
        const std::optional<Unwrapped> found = postgis::unwrap(operand, key, spelling);
        return found && found->facts.has_plain_area() && spelling.derivation.is_identity() &&
               !key.format().space().is_on_globe();
    }

    std::optional<double> likely_share(List* /*arguments*/) const override {
        return kShareOfOneLimit;
    }
};

const WindowOperation kWindowOperation;
const AreaOperation kAreaOperation;

}  // namespace

const pg::Operation& window_operation() { return kWindowOperation; }
const pg::Operation& area_operation() { return kAreaOperation; }

List* window_with_side(int axis, bool is_upper, Node* limit) {
    List* window = NIL;
    for (int side = 0; side < kSides; ++side) {
        window = lappend(window, side == axis + (is_upper ? 2 : 0)
                                     ? limit
                                     : pg::as_node(pg::number_constant(open_side(side))));
    }
    return window;
}

}  // namespace sfc::postgis
