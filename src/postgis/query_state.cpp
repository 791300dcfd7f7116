#include "postgis/query_state.h"

#include <climits>

#include "pg/values/recent.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

using Kind = pg::KeyFormat::Kind;

constexpr int kNoPoint = INT_MIN;

// The SRID of a point, and otherwise kNoPoint.
int tag_of_point(Datum value) {
    const std::optional<std::string_view> bytes = bytes_in_place(value);
    return bytes ? srid_of_point(*bytes).value_or(kNoPoint) : kNoPoint;
}

// A geometry that has no SRID gets this one from a cast.
int tag_as_geography(Datum value) {
    const int tag = tag_of_point(value);
    return tag > 0 || tag == kNoPoint ? tag : kWgs84;
}

}  // namespace

QueryState::QueryState(const CallForm& form, const pg::Binding& binding)
    : form_(form), format_(binding.format), type_(binding.argument_type) {}

const Condition& QueryState::bind_condition(const Datum* arguments) {
    const Condition& condition = *bind(arguments, false).condition;
    return must_show_mixed_srids() ? unbounded() : condition;
}

const Metric& QueryState::bind_metric(const Datum* arguments) {
    return *bind(arguments, true).metric;
}

bool QueryState::is_on_cast() const {
    return form_.type == Type::kGeography && format_.kind == Kind::kPlane;
}

// A call that GiST does not answer has always failed on the first row of another SRID. Finding
// nothing instead would hide the mistake.
bool QueryState::must_show_mixed_srids() const {
    return format_.srid != 0 && format_.srid != query_.header.srid &&
           !is_on_boxes(form_.relation) && (is_on_cast() || form_.relation == Relation::kBelow);
}

pg::SourceCheck QueryState::source_check() const {
    // Cells are only ever made from points of one SRID.
    if (is_on_boxes(form_.relation) || format_.kind == Kind::kCell) return {};
    return {form_.type == Type::kGeometry ? tag_of_point : tag_as_geography, query_.header.srid};
}

Verdict QueryState::judge_row(const pg::SourceRow& row, Verdict by_key) {
    if (by_key == Verdict::kYes && is_on_boxes(form_.relation)) return by_key;
    if (is_on_cast() || !query_.header.is_known) return Verdict::kMaybe;
    if (!row_judge_) row_judge_.emplace(query_, *prepared_->condition, format_);
    return row_judge_->judge(row, by_key);
}

void QueryState::read(const Datum* arguments) {
    row_judge_.reset();
    query_ = {form_.type, form_.relation, header_of(arguments[0])};
    if (query_.needs_bytes()) query_.bytes = bytes_of(arguments[0]);
    if (form_.distance_at != CallForm::kNone)
        query_.distance = DatumGetFloat8(arguments[form_.distance_at]);
    // Not even a point within a polygon is less than zero away from it.
    if (query_.relation == Relation::kBelow && query_.distance <= 0) {
        query_.relation = Relation::kMayMeet;
        query_.distance = 0;
    }
    if (form_.type == Type::kGeography && query_.header.is_known && !is_on_boxes(form_.relation)) {
        const int srid = query_.header.srid;
        if (!spheroid_ || spheroid_->srid() != srid) spheroid_ = Spheroid::of(srid, type_);
        query_.radii = spheroid_->radii(form_.use_spheroid_at != CallForm::kNone &&
                                        DatumGetBool(arguments[form_.use_spheroid_at]));
    }
}

void QueryState::prepare(Prepared& prepared, bool wants_metric) const {
    if (wants_metric) {
        prepared.metric = &metric_of(query_, format_, prepared.parts);
    } else {
        prepared.condition = &condition_of(query_, format_, prepared.parts);
    }
}

const Prepared& QueryState::bind(const Datum* arguments, bool wants_metric) {
    read(arguments);
    if (!query_.needs_bytes()) {
        return *pg::guarded([&] {
            if (prepared_ == nullptr || !identity_.empty())
                prepared_ = std::make_shared<Prepared>();
            identity_.clear();
            prepared_->parts.clear();
            prepare(*prepared_, wants_metric);
            return prepared_.get();
        });
    }

    auto& recent = pg::Recent<Prepared>::in_transaction();
    return *pg::guarded([&] {
        std::string identity;
        query_.append_question(identity);
        append_bytes(identity, format_.kind, wants_metric);
        identity.append(query_.bytes);
        if (prepared_ == nullptr || identity != identity_) prepared_ = recent.find(identity);
        identity_ = std::move(identity);
        if (prepared_ == nullptr) {
            auto prepared = std::make_shared<Prepared>();
            prepare(*prepared, wants_metric);
            recent.add(identity_, prepared);
            prepared_ = std::move(prepared);
        }
        return prepared_.get();
    });
}

}  // namespace sfc::postgis
