// One call of an operation in a join, where both the operand and the other arguments come from
// rows. The join keeps the rows of one side, the *built* ones, and takes those of the other one by
// one as *probes*.
#pragma once

#include <cfloat>
#include <optional>

#include "core/search/metric.h"
#include "core/sphere/space_box.h"
#include "pg/server/server.h"

namespace sfc::pg {

// What one row gives the call. None of it is null.
struct CallValues {
    // The operand, or else the other arguments without a distance.
    std::array<Datum, 4> values;
    double distance = 0;  // if that comes from this row
};

inline constexpr SpaceBox kEverywhere = {{-FLT_MAX, -FLT_MAX, -FLT_MAX},
                                         {FLT_MAX, FLT_MAX, FLT_MAX}};

// Its functions run outside guarded(), in short-lived memory.
class PairJudge {
  public:
    // What a judge keeps with a built row, for its own use. It may point into the row's values.
    using Note = std::array<std::uint64_t, 3>;

    virtual ~PairJudge() = default;

    // Whether boxes are in a plane, and not round the unit sphere.
    virtual bool is_flat() const = 0;

    // The boxes of every pair that passes meet. A row has none if it can be in no such pair, or,
    // for an ordering, if its distances are all null.
    virtual std::optional<SpaceBox> describe_built(const CallValues& row, Note& note) = 0;
    virtual std::optional<SpaceBox> start_probe(const CallValues& row) = 0;

    // On a built row and the last probe. kMaybe leaves it to the user's own clause.
    virtual Verdict judge(const CallValues& /*built*/, Note& /*note*/) { return Verdict::kMaybe; }

    // For an ordering: the least distance from the last probe to a row whose box is `gap` away, and
    // the most to one whose box is all within `reach`.
    virtual Distance least_distance(double gap) const = 0;
    virtual Distance most_distance(const Note& /*note*/, double /*reach*/) const {
        return Distance::null();
    }

    // The first is for when the built rows' notes go, and the second for when other rows will come.
    virtual void forget_notes() {}
    virtual void forget_rows() {}
};

}  // namespace sfc::pg
