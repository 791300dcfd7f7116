// The rows of an inner, outer, semi or anti join.
#pragma once

#include "pg/nodes/join/batches.h"
#include "pg/nodes/join/join_rows.h"

namespace sfc::pg {

class MatchingPairs final : public JoinRows {
  public:
    explicit MatchingPairs(const JoinParts& parts) : parts_(parts), kind_(parts.plan.kind) {}

    bool next() override;
    bool restart(bool have_changed) override;
    void finish() override;

  private:
    enum class State : std::uint8_t {
        kBuild,
        kNeedProbe,
        kSearch,         // for more partners of the current probe
        kLoneBuiltRows,  // the probes of this batch are done
        kNeedBatch,
        kDone,
    };

    void build();
    bool start_probe();
    bool find_partner();
    bool matches(BuiltRow& row);
    bool finish_probe();
    bool find_lone_built_row();

    JoinParts parts_;
    JoinKind kind_;
    State state_ = State::kBuild;
    Batches* batches_ = nullptr;  // once they have been needed
    bool is_batched_ = false;

    RowView probe_{};
    std::optional<FloatBox> probe_box_;
    bool is_probe_matched_ = false;
    BoxTree::Search search_;
    std::size_t next_lone_row_ = 0;
};

}  // namespace sfc::pg
