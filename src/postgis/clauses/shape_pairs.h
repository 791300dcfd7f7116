// A call of PostGIS in a join.
#pragma once

#include <deque>

#include "postgis/clauses/call_state.h"
#include "postgis/clauses/join_bounds.h"
#include "postgis/clauses/prepared_row.h"

namespace sfc::postgis {

// Two small shapes are compared as they are stored. Of any other pair the larger is prepared, and a
// built row stays so, within sfcindex.outline_memory.
class ShapePairs final : public pg::PairJudge {
  public:
    ShapePairs(const CallForm& call, const pg::PairForm& form) : call_(call), form_(form) {}

    bool is_flat() const override { return call_.type == Type::kGeometry; }
    std::optional<SpaceBox> describe_built(const pg::CallValues& row, Note& note) override;
    std::optional<SpaceBox> start_probe(const pg::CallValues& row) override;
    Verdict judge(const pg::CallValues& built, Note& note) override;
    Distance least_distance(double gap) const override;
    Distance most_distance(const Note& note, double reach) const override;
    void forget_notes() override;
    void forget_rows() override;

  private:
    struct BuiltNote;

    Question read(Datum value, bool wants_bytes) const;
    std::optional<SpaceBox> box_of(const Question& value, const JoinBounds& bounds, double distance,
                                   bool is_operand);
    const Spheroid& spheroid_of(std::int32_t srid);
    Radii radii_of(const pg::CallValues& built);
    std::optional<Test> test_asked_by(bool is_built) const;
    Verdict judge_boxes(const pg::CallValues& built, BuiltNote& note);
    Verdict judge_simple(const BuiltNote& note, double distance) const;
    Verdict judge_points_on_globe(Vec2 built, double distance, Radii radii) const;
    Verdict judge_by_built(const pg::CallValues& built, BuiltNote& note, double distance);
    Verdict judge_by_probe(const pg::CallValues& built, const BuiltNote& note, double distance);
    std::optional<Question> question_of(Datum value, bool is_built, double distance,
                                        Radii radii) const;
    bool has_room_to_prepare();

    const CallForm& call_;
    pg::PairForm form_;
    std::optional<Spheroid> spheroid_;

    // Of the built rows.
    std::optional<std::int32_t> srid_;
    bool has_mixed_srids_ = false;
    int mixed_probes_ = 0;
    std::deque<PreparedRow> prepared_;
    std::deque<StoredHeader> headers_;  // of those that are slow to fetch, for a test on boxes
    std::size_t prepared_bytes_ = 0;
    std::size_t refusals_ = 0;  // to prepare another, for lack of memory
    std::uint16_t era_ = 1;     // of `prepared_`

    // Of the last probe.
    pg::CallValues probe_values_{};
    Question probe_{};
    std::optional<SimpleShape> simple_probe_;
    double outermost_ = 0;
    std::optional<PreparedRow> prepared_probe_;
    std::optional<BoxJudge> box_judge_;
    int probe_tests_ = 0;
    Radii radii_{};  // for an ordering
};

}  // namespace sfc::postgis
