// A call in a join whose clause is spelled in another way, and is tested on every pair.
#pragma once

#include "pg/clauses/pair_judge.h"

namespace sfc::pg {

// It says yes to each pair that `call` does not rule out.
class ScaledPairs final : public PairJudge {
  public:
    // Which side gives the limit on the distance, if either does.
    struct Limits {
        bool is_of_built;
        bool is_of_probe;
    };

    ScaledPairs(PairJudge& call, Scale scale, Limits limits)
        : call_(call), scale_(scale), limits_(limits) {}

    bool is_flat() const override { return call_.is_flat(); }
    std::optional<SpaceBox> describe_built(const CallValues& row, Note& note) override {
        return call_.describe_built(unscaled(row, limits_.is_of_built), note);
    }
    std::optional<SpaceBox> start_probe(const CallValues& row) override {
        return call_.start_probe(unscaled(row, limits_.is_of_probe));
    }
    Verdict judge(const CallValues& built, Note& note) override {
        return without_doubt(call_.judge(unscaled(built, limits_.is_of_built), note));
    }
    Distance least_distance(double gap) const override {
        return scale_.least_of(call_.least_distance(gap));
    }
    Distance most_distance(const Note& note, double reach) const override {
        return scale_.most_of(call_.most_distance(note, reach));
    }
    void forget_notes() override { call_.forget_notes(); }
    void forget_rows() override { call_.forget_rows(); }

  private:
    CallValues unscaled(CallValues row, bool has_limit) const {
        if (has_limit) row.distance = scale_.most_before(row.distance);
        return row;
    }

    PairJudge& call_;
    Scale scale_;
    Limits limits_;
};

}  // namespace sfc::pg
