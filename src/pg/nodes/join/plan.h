// What the planner tells SfcJoin, and how that is packed into a CustomScan node.
#pragma once

#include "pg/nodes/join/condition.h"

extern "C" {
#include "nodes/extensible.h"
#include "nodes/plannodes.h"
}

namespace sfc::pg {

inline constexpr const char* kJoinName = "SfcJoin";

extern const CustomScanMethods kJoinMethods;

// As for the server's hash join, the probes are on the left and the built rows on the right.
enum class JoinKind : std::uint8_t {
    kInner,
    kLeft,
    kRight,
    kSemi,
    kAnti,
    kRightSemi,
    kRightAnti,
    kNearest,  // it has no child for its probes: each rescan brings one, as parameters
};

constexpr bool keeps_lone_probes(JoinKind kind) {
    return kind == JoinKind::kLeft || kind == JoinKind::kAnti;
}
constexpr bool keeps_lone_built_rows(JoinKind kind) {
    return kind == JoinKind::kRight || kind == JoinKind::kRightAnti;
}

// Whether a row's first partner is all that matters of it.
constexpr bool wants_one_per_probe(JoinKind kind) {
    return kind == JoinKind::kSemi || kind == JoinKind::kAnti;
}
constexpr bool wants_one_per_built_row(JoinKind kind) {
    return kind == JoinKind::kRightSemi || kind == JoinKind::kRightAnti;
}

// The node's scan tuple has the columns of the probes, and then those of the built rows. Its
// children are in that order too.
struct JoinPlan {
    JoinKind kind;
    JoinCondition condition;
    Expr* clause;  // the user's own, from which the condition comes; for kNearest, the distance
    List*
        join_filter;  // the other clauses that make a pair match; the node's qual comes after them
    int most_rows = 0;  // for kNearest: how many of each rescan's are wanted, or zero for all

    // The caller sets its target list. `targets` are all that the node may be asked
    // for, and `qual` is to be its own.
    CustomScan* pack(List* children, List* targets, List* qual) const;
    static JoinPlan unpack(const CustomScan* node);
};

// Whether the columns of those paths can make a scan tuple from which `targets` are computed.
bool can_be_joined(List* paths, List* targets);

}  // namespace sfc::pg
