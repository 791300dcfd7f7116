#include "postgis/clauses/call_state.h"

#include "core/key/plane/empties_first.h"
#include "core/lonlat/map_images.h"
#include "core/search/on_demand.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

// In bytes. To prepare a smaller shape costs about as much as to look for it in the cache.
constexpr std::size_t kLargeShape = 256;

}  // namespace

void ShapeCallState::read(const Datum* arguments) {
    box_judge_.reset();
    row_judge_.reset();
    prepared_ = nullptr;
    question_ = {form_.type, form_.test, form_.as_measured(header_of(arguments[0]))};
    if (question_.needs_bytes()) question_.bytes = bytes_of(arguments[0]);
    if (question_.bytes.size() >= kLargeShape) cache_ = &pg::ShapeCache::of_connection();
    if (form_.distance_at) question_.distance = DatumGetFloat8(arguments[*form_.distance_at]);
    // Not even a point within a polygon is less than zero away from it.
    if (question_.test == Test::kBelow && question_.distance <= 0) {
        question_.test = Test::kMayMeet;
        question_.distance = 0;
    }
    if (form_.takes_geometry) {
        question_.radii = Spheroid::wgs84().radii(true);
    } else if (form_.type == Type::kGeography && question_.header.is_known &&
               !traits(form_.test).is_on_boxes) {
        const int srid = question_.header.srid;
        if (!spheroid_ || spheroid_->srid() != srid) spheroid_ = Spheroid::of(srid, argument_type_);
        question_.radii = spheroid_->radii(form_.use_spheroid_at &&
                                           DatumGetBool(arguments[*form_.use_spheroid_at]));
    }
}

// For use inside guarded(), once ShapeCache::of_connection() has been called.
const Prepared& ShapeCallState::prepare() {
    const auto make = [this](Prepared& prepared) { question_.prepare(format_.space(), prepared); };
    if (question_.bytes.size() < kLargeShape) {
        small_.clear();
        make(small_);
        return *(prepared_ = &small_);
    }
    std::string identity = "query";
    question_.append_to(identity, format_.space());
    identity.append(question_.bytes);
    if (identity != identity_) {
        large_ = cache_->get(identity, make);
        identity_ = std::move(identity);
    }
    return *(prepared_ = large_.get());
}

const Metric& ShapeCallState::bind_metric(const Datum* arguments) {
    read(arguments);
    return *pg::guarded([&]() -> const Metric* {
        const Metric* metric = prepare().metric;
        return form_.takes_geometry ? &small_.make<EmptiesFirst>(*metric) : metric;
    });
}

// For use inside guarded(). In a join, many a large shape has no row in its box, and then need not
// be prepared.
const Condition& ShapeCallState::prepare_condition(bool is_first) {
    const KeySpace& space = format_.space();
    const std::optional<Rect> reach = question_.reach_by_box();
    if (is_first || !reach || question_.bytes.size() < kLargeShape || space.is_on_globe()) {
        const Condition& condition = *prepare().condition;
        return form_.takes_geometry && &condition != &unbounded()
                   ? space.or_empty(condition, small_)
                   : condition;
    }
    small_.clear();
    const Condition& rough = space.condition(small_.make<Window>(*reach), kMap, small_);
    return small_.make<OnDemand>(rough,
                                 [this]() -> const Condition& { return *prepare().condition; });
}

const Condition& ShapeCallState::bind_condition(const Datum* arguments) {
    const bool is_first = !std::exchange(was_bound_, true);
    read(arguments);
    const Condition* condition = pg::guarded([&] { return &prepare_condition(is_first); });
    return must_show_mixed_srids() ? unbounded() : *condition;
}

// The distance to a point at NaN is taken to be the largest float.
bool ShapeCallState::fails_at_nan() const {
    constexpr double kFarthest = 1e38;
    return form_.type == Type::kGeometry && question_.distance < kFarthest &&
           (form_.test == Test::kBoxesMeet || traits(form_.test).holds_inside);
}

bool ShapeCallState::is_on_cast() const {
    return form_.type == Type::kGeography && !format_.space().is_on_globe();
}

// A call that GiST does not answer has always failed on the first row of another SRID. Finding
// nothing instead would hide the mistake.
bool ShapeCallState::must_show_mixed_srids() const {
    return format_.srid != 0 && format_.srid != question_.header.srid &&
           !traits(form_.test).is_on_boxes &&
           (is_on_cast() || form_.test == Test::kBelow || format_.respelled != nullptr);
}

bool ShapeCallState::is_point_of_same_srid(Datum row) const {
    const std::optional<std::string_view> bytes = bytes_in_place(row);
    const std::optional<std::int32_t> srid = bytes ? srid_of_point(*bytes) : std::nullopt;
    // A geometry that has no SRID gets one from its cast to geography.
    return srid &&
           (form_.type == Type::kGeography && *srid <= 0 ? kWgs84 : *srid) == question_.header.srid;
}

const BoxJudge& ShapeCallState::box_judge() {
    return box_judge_ ? *box_judge_ : box_judge_.emplace(question_, *prepared_);
}

Distance ShapeCallState::least_distance(const pg::SourceRow& row) {
    if (form_.takes_geometry) return Distance::negative();
    if (is_on_cast() || !question_.header.is_known) return Distance(0);
    const StoredHeader header = header_of(row.value);
    return pg::guarded([&] { return box_judge().least_distance(header); });
}

// Of a point, the key knows all that the row could tell but the SRID.
Verdict ShapeCallState::judge_row(const pg::SourceRow& row, Verdict by_key) {
    const TestTraits test = traits(form_.test);
    if (test.is_on_boxes ? by_key == Verdict::kYes : is_point_of_same_srid(row.value))
        return by_key;
    if (test.is_ordering || is_on_cast() || !question_.header.is_known) return Verdict::kMaybe;
    if (prepared_ == nullptr) pg::guarded([&] { prepare(); });
    // The start of a value that is out of line costs more to fetch than its outline does to find.
    if (test.is_on_boxes ||
        (by_key == Verdict::kMaybe && !VARATT_IS_EXTERNAL(DatumGetPointer(row.value)))) {
        const StoredHeader header = header_of(row.value);
        const Verdict by_box = pg::guarded(
            [&] { return box_judge().judge(header, bytes_in_place(row.value).value_or("")); });
        if (test.is_on_boxes || by_box == Verdict::kNo) return by_box;
    }
    if (!row_judge_) row_judge_.emplace(question_, *prepared_, format_.space());
    return row_judge_->judge(row, by_key);
}

}  // namespace sfc::postgis
