#include "pg/clauses/bounded_pairs.h"

#include "core/region/origin.h"
#include "pg/values/datum.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace sfc::pg {
namespace {

class BoundedPairs final : public PairJudge {
  public:
    BoundedPairs(CallState& call, const PairForm& form) : call_(call), form_(form) {}

    bool is_flat() const override {
        return form_.operand_type == POINTOID || form_.operand_type == BOXOID;
    }

    std::optional<SpaceBox> describe_built(const CallValues& row, Note& /*note*/) override {
        return bounds_of(row, form_.is_operand_built);
    }
    std::optional<SpaceBox> start_probe(const CallValues& row) override {
        return bounds_of(row, !form_.is_operand_built);
    }

    // A chord is shorter than its arc.
    Distance least_distance(double gap) const override {
        return Distance(is_flat() ? gap : gap * kEarthRadius);
    }

  private:
    SpaceBox bounds_of(const CallValues& row, bool is_operand) {
        if (!(row.distance >= 0 && row.distance < FLT_MAX)) return kEverywhere;
        const SpaceBox box =
            is_operand ? operand_box(row.values[0]) : call_.bounds_of(row.values.data());
        return kEverywhere.contains(box) && box.meets(box) ? box.grown(row.distance / kEarthRadius)
                                                           : kEverywhere;
    }

    SpaceBox operand_box(Datum value) const {
        if (!is_flat()) return guarded([&] { return box_round(Origin(to_cell(value)).bound()); });
        const bool is_point = form_.operand_type == POINTOID;
        const Point& low = is_point ? *DatumGetPointP(value) : DatumGetBoxP(value)->low;
        const Point& high = is_point ? low : DatumGetBoxP(value)->high;
        return {{low.x, low.y, 0}, {high.x, high.y, 0}};
    }

    CallState& call_;
    PairForm form_;
};

}  // namespace

PairJudge* make_bounded_pairs(const Operation& operation, const PairForm& form) {
    return make_in<BoundedPairs>(CurrentMemoryContext,
                                 *operation.make_state({}, form.argument_type), form);
}

// The margin is far more than the operators' tolerance, and less than a float's grain.
SpaceBox box_round(const Cap& cap) {
    constexpr double kMargin = 1e-9;
    return SpaceBox().joined(cap.center).grown(cap.radius.chord() + kMargin);
}

}  // namespace sfc::pg
