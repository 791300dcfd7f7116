// PostGIS's calls in the executor: from the values of their arguments to a condition or a metric.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "pg/clauses/operation.h"
#include "postgis/query.h"
#include "postgis/row_judge.h"

namespace sfc::postgis {

// How to read a call's arguments, of which the first is the shape.
struct CallForm {
    static constexpr int kNone = -1;

    Type type;
    Relation relation;
    int distance_at = kNone;
    int use_spheroid_at = kNone;
};

// A shape is prepared once, over the rescans of a call and between planning and running it.
class QueryState {
  public:
    QueryState(const CallForm& form, const pg::Binding& binding);

    // The results are valid until the next call.
    const Condition& bind_condition(const Datum* arguments);
    const Metric& bind_metric(const Datum* arguments);

    pg::SourceCheck source_check() const;
    Verdict judge_row(const pg::SourceRow& row, Verdict by_key);

  private:
    const Prepared& bind(const Datum* arguments, bool wants_metric);
    bool is_on_cast() const;  // of geometry to geography
    bool must_show_mixed_srids() const;
    void read(const Datum* arguments);
    void prepare(Prepared& prepared, bool wants_metric) const;

    const CallForm& form_;
    pg::KeyFormat format_;
    Oid type_;
    std::optional<Spheroid> spheroid_;
    Query query_{};
    std::optional<RowJudge> row_judge_;  // once a row has needed it
    std::string identity_;               // of what was asked last; empty for a point
    std::shared_ptr<Prepared> prepared_;
};

}  // namespace sfc::postgis
