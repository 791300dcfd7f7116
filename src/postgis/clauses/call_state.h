// A call of PostGIS in the executor: from the values of its arguments to a Question, and from that
// to a condition or a metric.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "pg/clauses/operation.h"
#include "pg/values/shape_cache.h"
#include "postgis/clauses/box_judge.h"
#include "postgis/clauses/row_judge.h"

namespace sfc::postgis {

// How to read a call's arguments, of which the first is the shape.
struct CallForm {
    Type type;
    Test test;
    std::optional<int> distance_at = std::nullopt;
    std::optional<int> use_spheroid_at = std::nullopt;

    // It takes geometry, but measures it as geography, on WGS 84. Only of two points is that
    // certain. An empty value is -1 away.
    bool takes_geometry = false;

    // Makes unknown whatever such a call does not measure as geography would.
    StoredHeader as_measured(StoredHeader header) const {
        if (takes_geometry && (!header.point || header.box)) header.is_known = false;
        return header;
    }
};

class ShapeCallState final : public pg::CallState {
  public:
    ShapeCallState(const CallForm& form, const pg::KeyFormat& format, Oid argument_type)
        : form_(form), format_(format), argument_type_(argument_type) {}

    const Condition& bind_condition(const Datum* arguments) override;
    const Metric& bind_metric(const Datum* arguments) override;
    Verdict judge_row(const pg::SourceRow& row, Verdict by_key) override;
    Distance least_distance(const pg::SourceRow& row) override;
    bool fails_at_nan() const override;

  private:
    void read(const Datum* arguments);
    const Prepared& prepare();
    const Condition& prepare_condition(bool is_first);
    const BoxJudge& box_judge();
    bool is_on_cast() const;  // of geometry to geography
    bool must_show_mixed_srids() const;
    bool is_point_of_same_srid(Datum row) const;

    const CallForm& form_;
    pg::KeyFormat format_;
    Oid argument_type_;
    std::optional<Spheroid> spheroid_;
    Question question_{};
    bool was_bound_ = false;

    // A small shape is prepared in place, and a large one comes from the cache.
    const Prepared* prepared_ = nullptr;  // null until it is needed
    pg::ShapeCache* cache_ = nullptr;
    Prepared small_;
    std::shared_ptr<const Prepared> large_;
    std::string identity_;  // of the large one

    // Once a row has needed them.
    std::optional<BoxJudge> box_judge_;
    std::optional<RowJudge> row_judge_;
};

}  // namespace sfc::postgis
