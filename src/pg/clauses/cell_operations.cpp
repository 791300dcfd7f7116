// The operations behind the functions and operators of the extension sfcindex.
#include <array>
#include <cmath>
#include <optional>

#include "core/region/cell_condition.h"
#include "core/region/cell_metric.h"
#include "core/region/lossy_region.h"
#include "pg/clauses/bounded_pairs.h"
#include "pg/server/catalog.h"
#include "pg/values/datum.h"
#include "pg/values/region_datum.h"

namespace sfc::pg {
namespace {

using RegionTest = CellCondition::Test;
using HierarchyTest = HierarchyCondition::Test;

// Each reads an origin from the first arguments, and says how many those are.
struct FromLonLat {
    static constexpr int kArguments = 2;
    static Origin read(const Datum* arguments) {
        return Origin(LonLat{DatumGetFloat8(arguments[0]), DatumGetFloat8(arguments[1])});
    }
};

struct FromPoint {
    static constexpr int kArguments = 1;
    static Origin read(const Datum* arguments) { return Origin(to_position(arguments[0])); }
};

struct FromCell {
    static constexpr int kArguments = 1;
    static Origin read(const Datum* arguments) { return Origin(to_cell(arguments[0])); }
};

template <typename From>
SpaceBox bounds_from(const Datum* arguments) {
    return guarded([&] { return box_round(From::read(arguments).bound()); });
}

template <RegionTest kTest>
class InRegion final : public CallState {
  public:
    const Condition& bind_condition(const Datum* arguments) override {
        return condition_.emplace(region_.prepare(arguments[0]), kTest);
    }
    SpaceBox bounds_of(const Datum* arguments) override {
        const Region& region = region_.prepare(arguments[0]);
        return guarded([&] { return box_round(region.bound()); });
    }

  private:
    RegionArgument region_;
    std::optional<CellCondition> condition_;
};

template <typename From>
class WithinDistance final : public CallState {
  public:
    const Condition& bind_condition(const Datum* arguments) override {
        const double metres = DatumGetFloat8(arguments[From::kArguments]);
        const Circle* circle =
            guarded([&] { return &circle_.emplace(From::read(arguments), metres); });
        return condition_.emplace(*circle, RegionTest::kTouches);
    }
    SpaceBox bounds_of(const Datum* arguments) override { return bounds_from<From>(arguments); }

  private:
    std::optional<Circle> circle_;
    std::optional<CellCondition> condition_;
};

// "distance < r" and "distance <= r". The comparison itself judges the rows at the very limit.
template <typename From>
class BelowDistance final : public CallState {
  public:
    const Condition& bind_condition(const Datum* arguments) override {
        constexpr double kMargin = 0.001;
        const double metres = DatumGetFloat8(arguments[From::kArguments]);
        return *guarded([&]() -> const Condition* {
            const Origin origin = From::read(arguments);
            if (metres < 0) return &nothing();
            // The server takes NaN to be greater than any number.
            const double limit =
                std::isnan(metres) ? kBeyondTheGlobe : std::min(metres, kBeyondTheGlobe);
            circles_.emplace(
                limit > kMargin ? std::optional(Circle(origin, limit - kMargin)) : std::nullopt,
                Circle(origin, limit + kMargin));
            return &condition_.emplace(*circles_, RegionTest::kLossy);
        });
    }
    SpaceBox bounds_of(const Datum* arguments) override { return bounds_from<From>(arguments); }

  private:
    static constexpr double kBeyondTheGlobe = 4 * kEarthRadius;

    std::optional<LossyRegion<Circle>> circles_;
    std::optional<CellCondition> condition_;
};

template <HierarchyTest kTest>
class InHierarchy final : public CallState {
  public:
    const Condition& bind_condition(const Datum* arguments) override {
        return condition_.emplace(to_cell(arguments[0]).prefix(), kTest);
    }
    SpaceBox bounds_of(const Datum* arguments) override { return bounds_from<FromCell>(arguments); }

  private:
    std::optional<HierarchyCondition> condition_;
};

template <typename From>
class ByDistance final : public CallState {
  public:
    const Metric& bind_metric(const Datum* arguments) override {
        return *guarded([&] { return &metric_.emplace(From::read(arguments)); });
    }
    SpaceBox bounds_of(const Datum* arguments) override { return bounds_from<From>(arguments); }

  private:
    std::optional<CellMetric> metric_;
};

std::optional<Radius> last_as_radius(List* arguments) {
    return constant_radius(as_node(llast(arguments)), Radius::Unit::kMetres);
}

std::optional<Radius> radius_of_region(List* arguments) {
    Node* region = nth<Node>(arguments, 0);
    const bool is_circle =
        IsA(region, FuncExpr) && own_symbol(castNode(FuncExpr, region)->funcid) == "sfc_circle";
    return is_circle ? last_as_radius(castNode(FuncExpr, region)->args) : std::nullopt;
}

std::optional<Radius> no_radius(List* /*arguments*/) { return Radius{0, Radius::Unit::kMetres}; }

constexpr Operation::Traits with_distance(bool is_lossy) {
    Operation::Traits traits;
    traits.is_lossy = is_lossy;
    traits.ends_with_distance = true;
    return traits;
}

constexpr Operation::Traits kExact = {};
constexpr Operation::Traits kOrdering = {true};
constexpr Operation::Traits kNear = with_distance(false);
constexpr Operation::Traits kLossy = with_distance(true);

const OperationWith<InRegion<RegionTest::kTouches>> kTouches(kExact, radius_of_region);
const OperationWith<InRegion<RegionTest::kLiesInside>> kInside(kExact, radius_of_region);
const OperationWith<WithinDistance<FromLonLat>> kNearPosition(kNear, last_as_radius);
const OperationWith<WithinDistance<FromCell>> kNearCell(kNear, last_as_radius);
const OperationWith<InHierarchy<HierarchyTest::kDescendant>> kDescendant(kExact);
const OperationWith<InHierarchy<HierarchyTest::kAncestor>> kAncestor(kExact, no_radius);
const OperationWith<InHierarchy<HierarchyTest::kEither>> kRelated(kExact);

template <typename From>
const OperationWith<BelowDistance<From>> kBelow(kLossy, last_as_radius);
template <typename From>
const OperationWith<ByDistance<From>> kAway(kOrdering, kBelow<From>);

struct Function {
    std::string_view symbol;
    Operations operations;
};

const std::array<Function, 13> kFunctions = {{
    {"sfc_dwithin", {&kNearPosition}},
    {"sfc_dwithin_cells", {&kNearCell, &kNearCell}},
    {"sfc_cell_touches_region", {&kTouches}},
    {"sfc_region_touches_cell", {nullptr, &kTouches}},
    {"sfc_cell_within_region", {&kInside}},
    {"sfc_region_contains_cell", {nullptr, &kInside}},
    {"sfc_cell_within", {&kDescendant, &kAncestor}},
    {"sfc_cell_contains", {&kAncestor, &kDescendant}},
    {"sfc_cell_overlaps", {&kRelated, &kRelated}},
    {"sfc_distance", {&kAway<FromLonLat>}},
    {"sfc_distance_to_point", {&kAway<FromPoint>}},
    {"sfc_distance_from_point", {nullptr, &kAway<FromPoint>}},
    {"sfc_distance_cells", {&kAway<FromCell>, &kAway<FromCell>}},
}};

Operations find_operations(Oid function) {
    const std::string_view symbol = own_symbol(function);
    for (const Function& known : kFunctions) {
        if (known.symbol == symbol) return known.operations;
    }
    return {};
}

}  // namespace

void register_cell_operations() { register_operations(find_operations); }

}  // namespace sfc::pg
