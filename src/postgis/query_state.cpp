#include "postgis/query_state.h"

#include "pg/server/compat.h"
#include "pg/values/recent.h"

namespace sfc::postgis {
namespace {

// An outline and its index take about this many times the room of the value.
constexpr std::size_t kPreparedGrowth = 12;

template <typename... Values>
void append_bytes(std::string& bytes, const Values&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof(values)), ...);
}

}  // namespace

struct QueryState::Prepared {
    pg::Parts parts;
    const Condition* condition = nullptr;
    const Metric* metric = nullptr;
    std::size_t value_size = 0;

    std::size_t memory_used() const { return kPreparedGrowth * value_size; }
};

Shape Query::shape() const {
    if (!header.point) return parse_any_wkb(wkb);
    const auto [x, y] = *header.point;
    Shape shape = {Shape::Type::kPoint, header.srid, {{Shape::Role::kPoint, {{x, y}}}}};
    shape.is_irregular = !std::isfinite(x) || !std::isfinite(y);
    return shape;
}

QueryState::QueryState(const CallForm& form, const pg::Binding& binding)
    : form_(form),
      format_(binding.format),
      type_(binding.argument_type),
      context_(CurrentMemoryContext) {}

const Condition& QueryState::bind_condition(const Datum* arguments) {
    return *bind(arguments, false).condition;
}
const Metric& QueryState::bind_metric(const Datum* arguments) {
    return *bind(arguments, true).metric;
}

pg::SourceCheck QueryState::source_check() const {
    // Cells are only ever made from values of one SRID.
    if (is_on_boxes(form_.relation) || format_.kind == pg::KeyFormat::Kind::kCell) return {};
    return {form_.type == Type::kGeometry ? srid_of : srid_as_geography, srid_};
}

// All but the well-known binary.
Query QueryState::read(const Datum* arguments) {
    Query query = {form_.relation, StoredHeader::of(arguments[0]), {}};
    srid_ = query.header.srid;
    if (form_.distance_at != CallForm::kNone)
        query.distance = DatumGetFloat8(arguments[form_.distance_at]);
    // Not even a point within a polygon is less than zero away from it.
    if (query.relation == Relation::kBelow && query.distance <= 0) {
        query.relation = Relation::kMayMeet;
        query.distance = 0;
    }
    if (form_.type == Type::kGeography && query.header.is_known && !is_on_boxes(form_.relation)) {
        if (!spheroid_ || spheroid_->srid() != srid_) spheroid_ = Spheroid::of(srid_, type_);
        query.radii = spheroid_->radii(form_.use_spheroid_at != CallForm::kNone &&
                                       DatumGetBool(arguments[form_.use_spheroid_at]));
    }
    return query;
}

void QueryState::prepare(Prepared& prepared, const Query& query, bool wants_metric) const {
    const bool is_geometry = form_.type == Type::kGeometry;
    if (wants_metric) {
        prepared.metric =
            &(is_geometry ? geometry_metric : geography_metric)(query, format_, prepared.parts);
    } else {
        prepared.condition = &(is_geometry ? geometry_condition : geography_condition)(
            query, format_, prepared.parts);
    }
}

const QueryState::Prepared& QueryState::bind(const Datum* arguments, bool wants_metric) {
    Query query = read(arguments);
    const StoredHeader& header = query.header;
    if (!header.is_known || header.point || header.is_empty ||
        (header.box && is_on_boxes(query.relation))) {
        return *pg::guarded([&] {
            if (prepared_ == nullptr || !identity_.empty())
                prepared_ = std::make_shared<Prepared>();
            identity_.clear();
            prepared_->parts.clear();
            prepare(*prepared_, query, wants_metric);
            return prepared_.get();
        });
    }

    varlena* value = PG_DETOAST_DATUM_PACKED(arguments[0]);
    auto& recent = pg::Recent<Prepared>::in_transaction();
    const bool is_known = pg::guarded([&] {
        std::string identity;
        append_bytes(identity, form_.type, query.relation, format_.kind, wants_metric,
                     query.distance, query.radii);
        identity.append(VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
        if (prepared_ == nullptr || identity != identity_) prepared_ = recent.find(identity);
        identity_ = std::move(identity);
        return prepared_ != nullptr;
    });
    if (is_known) return *prepared_;

    if (!reader_) reader_.emplace(type_, context_);
    query.wkb = reader_->wkb(PointerGetDatum(value));
    return *pg::guarded([&] {
        auto prepared = std::make_shared<Prepared>();
        prepared->value_size = identity_.size();
        prepare(*prepared, query, wants_metric);
        recent.add(identity_, prepared);
        prepared_ = std::move(prepared);
        return prepared_.get();
    });
}

}  // namespace sfc::postgis
