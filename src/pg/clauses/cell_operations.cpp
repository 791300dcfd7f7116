// The operations behind the functions and operators of the extension sfcindex.
#include <array>
#include <optional>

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

double size_by_radius(List* arguments) { return likely_circle_size(as_node(llast(arguments))); }

double size_of_region(List* arguments) {
    Node* region = nth<Node>(arguments, 0);
    const bool is_circle =
        IsA(region, FuncExpr) && own_symbol(castNode(FuncExpr, region)->funcid) == "sfc_circle";
    return is_circle ? size_by_radius(castNode(FuncExpr, region)->args) : kUnknownSize;
}

double size_of_point(List* /*arguments*/) { return 0; }

constexpr std::array<Operation, 10> kOperations = {{
    {"touches", kKey, make_state<InRegion<RegionTest::kTouches>>, nullptr, size_of_region},
    {"inside", kKey, make_state<InRegion<RegionTest::kLiesInside>>, nullptr, size_of_region},
    {"near position", kKey, make_state<WithinDistance<FromLonLat>>, nullptr, size_by_radius},
    {"near cell", kKey, make_state<WithinDistance<FromCell>>, nullptr, size_by_radius},
    {"descendant", kKey, make_state<InHierarchy<HierarchyTest::kDescendant>>, nullptr,
     size_unknown},
    {"ancestor", kKey, make_state<InHierarchy<HierarchyTest::kAncestor>>, nullptr, size_of_point},
    {"related", kKey, make_state<InHierarchy<HierarchyTest::kEither>>, nullptr, size_unknown},
    {"from position", kKey, nullptr, make_state<ByDistance<FromLonLat>>, nullptr},
    {"from point", kKey, nullptr, make_state<ByDistance<FromPoint>>, nullptr},
    {"from cell", kKey, nullptr, make_state<ByDistance<FromCell>>, nullptr},
}};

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
    List* calls = NIL;
    for (const Signature& signature : kSignatures) {
        for (int position = 0; position < 2 && signature.symbol == symbol; ++position) {
            if (const char* name = signature.operations[position])
                calls = lappend(calls, Call::on_argument(name, arguments, position));
        }
    }
    return calls;
}

}  // namespace

void register_cell_operations() {
    register_operations({kOperations.data(), kOperations.size()}, match_function);
}

}  // namespace sfc::pg
