// The operations behind the functions and operators of the extension sfcindex.
#include <array>
#include <cmath>
#include <optional>

#include "core/region/lossy_region.h"
#include "core/region/region_condition.h"
#include "core/region/target_metric.h"
#include "pg/clauses/operation.h"
#include "pg/server/catalog.h"
#include "pg/values/datum.h"
#include "pg/values/region_datum.h"

namespace sfc::pg {
namespace {

constexpr auto kKey = Operation::Operand::kKey;

using RegionTest = RegionCondition::Test;
using HierarchyTest = HierarchyCondition::Test;

// Each reads a target from the first arguments, and says how many those are.
struct FromLonLat {
    static constexpr int kArguments = 2;
    static Target read(const Datum* arguments) {
        return Target(LonLat{DatumGetFloat8(arguments[0]), DatumGetFloat8(arguments[1])});
    }
};

struct FromPoint {
    static constexpr int kArguments = 1;
    static Target read(const Datum* arguments) { return Target(to_position(arguments[0])); }
};

struct FromCell {
    static constexpr int kArguments = 1;
    static Target read(const Datum* arguments) { return Target(to_cell(arguments[0])); }
};

template <RegionTest kTest>
class InRegion final : public Predicate {
  public:
    const Condition& bind(const Datum* arguments) override {
        return condition_.emplace(regions_.prepare(arguments[0]), kTest);
    }

  private:
    RegionCache regions_;
    std::optional<RegionCondition> condition_;
};

template <typename From>
class WithinDistance final : public Predicate {
  public:
    const Condition& bind(const Datum* arguments) override {
        const double metres = DatumGetFloat8(arguments[From::kArguments]);
        const Circle* circle =
            guarded([&] { return &circle_.emplace(From::read(arguments), metres); });
        return condition_.emplace(*circle, RegionTest::kTouches);
    }

  private:
    std::optional<Circle> circle_;
    std::optional<RegionCondition> condition_;
};

// "distance < r" and "distance <= r". The comparison itself judges the rows at the very limit.
template <typename From>
class BelowDistance final : public Predicate {
  public:
    const Condition& bind(const Datum* arguments) override {
        constexpr double kMargin = 0.001;
        const double metres = DatumGetFloat8(arguments[From::kArguments]);
        return *guarded([&]() -> const Condition* {
            const Target target = From::read(arguments);
            if (metres < 0) return &ConstantCondition::of(Verdict::kNo);
            // The server takes NaN to be greater than any number.
            const double limit =
                std::isnan(metres) ? kBeyondTheGlobe : std::min(metres, kBeyondTheGlobe);
            circles_.emplace(
                limit > kMargin ? std::optional(Circle(target, limit - kMargin)) : std::nullopt,
                Circle(target, limit + kMargin));
            return &condition_.emplace(*circles_, RegionTest::kLossy);
        });
    }

  private:
    static constexpr double kBeyondTheGlobe = 4 * kEarthRadius;

    std::optional<LossyRegion<Circle>> circles_;
    std::optional<RegionCondition> condition_;
};

template <HierarchyTest kTest>
class InHierarchy final : public Predicate {
  public:
    const Condition& bind(const Datum* arguments) override {
        return condition_.emplace(to_cell(arguments[0]).prefix(), kTest);
    }

  private:
    std::optional<HierarchyCondition> condition_;
};

template <typename From>
class ByDistance final : public Ordering {
  public:
    const Metric& bind(const Datum* arguments) override {
        return *guarded([&] { return &metric_.emplace(From::read(arguments)); });
    }

  private:
    std::optional<TargetMetric> metric_;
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

template <typename From>
constexpr Operation below(const char* name) {
    Operation operation = Operation::predicate<BelowDistance<From>>(name, kKey, last_as_radius);
    operation.is_lossy = true;
    return operation;
}

constexpr std::array<Operation, 13> kOperations = {
    Operation::predicate<InRegion<RegionTest::kTouches>>("touches", kKey, radius_of_region),
    Operation::predicate<InRegion<RegionTest::kLiesInside>>("inside", kKey, radius_of_region),
    Operation::predicate<WithinDistance<FromLonLat>>("near position", kKey, last_as_radius),
    Operation::predicate<WithinDistance<FromCell>>("near cell", kKey, last_as_radius),
    Operation::predicate<InHierarchy<HierarchyTest::kDescendant>>("descendant", kKey),
    Operation::predicate<InHierarchy<HierarchyTest::kAncestor>>("ancestor", kKey, no_radius),
    Operation::predicate<InHierarchy<HierarchyTest::kEither>>("related", kKey),
    Operation::ordering<ByDistance<FromLonLat>>("from position", kKey, "below from position"),
    Operation::ordering<ByDistance<FromPoint>>("from point", kKey, "below from point"),
    Operation::ordering<ByDistance<FromCell>>("from cell", kKey, "below from cell"),
    below<FromLonLat>("below from position"),
    below<FromPoint>("below from point"),
    below<FromCell>("below from cell"),
};

// The operation that a function is when the key is its first or its second argument.
struct Signature {
    std::string_view symbol;
    std::array<const char*, 2> operations;
};

constexpr std::array<Signature, 13> kSignatures = {{
    {"sfc_dwithin", {"near position"}},
    {"sfc_dwithin_cells", {"near cell", "near cell"}},
    {"sfc_cell_touches_region", {"touches"}},
    {"sfc_region_touches_cell", {nullptr, "touches"}},
    {"sfc_cell_within_region", {"inside"}},
    {"sfc_region_contains_cell", {nullptr, "inside"}},
    {"sfc_cell_within", {"descendant", "ancestor"}},
    {"sfc_cell_contains", {"ancestor", "descendant"}},
    {"sfc_cell_overlaps", {"related", "related"}},
    {"sfc_distance", {"from position"}},
    {"sfc_distance_to_point", {"from point"}},
    {"sfc_distance_from_point", {nullptr, "from point"}},
    {"sfc_distance_cells", {"from cell", "from cell"}},
}};

List* match_function(Oid function, List* arguments) {
    const std::string_view symbol = own_symbol(function);
    for (const Signature& signature : kSignatures) {
        if (signature.symbol == symbol) return Call::on_arguments(signature.operations, arguments);
    }
    return NIL;
}

}  // namespace

void register_cell_operations() {
    register_operations({kOperations.data(), kOperations.size()}, match_function);
}

}  // namespace sfc::pg
