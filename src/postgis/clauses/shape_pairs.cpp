#include "postgis/clauses/shape_pairs.h"

#include "postgis/value.h"

extern "C" {
#include "access/detoast.h"
}

namespace sfc::postgis {
namespace {

// PostGIS passes over an edge that is shorter than 1e-12 when it looks for a point in a polygon.
constexpr double kEdgeError = 1e-10;

// PostGIS takes any greater distance to be the largest float.
constexpr double kFarthest = 1e38;

// So many probes meet every row of another SRID. If PostGIS has then refused no pair, the join's
// other conditions keep the SRIDs apart, and to go on so would be quadratic.
constexpr int kMostMixedProbes = 16;

bool is_sane(double distance) { return distance >= 0 && distance < kFarthest; }

Verdict verdict_of(Test test, Contact contact) {
    if (contact == Contact::kDoubtful) return Verdict::kMaybe;
    if (contact == Contact::kApart) return Verdict::kNo;
    if (traits(test).one_vertex_suffices) return Verdict::kYes;
    const bool holds = (test == Test::kInShape && contact == Contact::kFirstInside) ||
                       (test == Test::kHoldsShape && contact == Contact::kSecondInside);
    return holds ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace

struct ShapePairs::BuiltNote {
    // One of a simple shape's positions, a PreparedRow of the era, or a StoredHeader; or else null.
    const void* known;
    std::int32_t srid;
    std::uint16_t era;
    bool is_sound;  // its box means something, and it is not empty
    std::uint8_t stride;
    std::uint8_t count;  // zero unless it is simple
    bool is_polygon;
    std::uint8_t tests;  // since it was last prepared; it stops counting early
    float outermost;     // of its coordinates, if it is simple

    SimpleShape simple() const {
        return {static_cast<const char*>(known), stride, count, is_polygon};
    }

    static BuiltNote& in(Note& note) { return *reinterpret_cast<BuiltNote*>(note.data()); }
    static const BuiltNote& in(const Note& note) {
        return *reinterpret_cast<const BuiltNote*>(note.data());
    }
};

// A value that is compressed or out of line is fetched only as far as it is needed.
Question ShapePairs::read(Datum value, bool wants_bytes) const {
    if (const std::optional<std::string_view> bytes = bytes_in_place(value))
        return {call_.type, call_.test, call_.as_measured(StoredHeader::of(*bytes)), *bytes};
    Question own = {call_.type, call_.test, call_.as_measured(header_of(value))};
    if (wants_bytes || !own.header.box) own.bytes = bytes_of(value);
    return own;
}

const Spheroid& ShapePairs::spheroid_of(std::int32_t srid) {
    if (call_.takes_geometry) srid = kWgs84;
    if (!spheroid_ || spheroid_->srid() != srid)
        spheroid_ = Spheroid::of(srid, form_.argument_type);
    return *spheroid_;
}

// Only for geography. Which of the two a call measures on is among the arguments.
Radii ShapePairs::radii_of(const pg::CallValues& built) {
    const pg::CallValues& arguments = form_.is_operand_built ? probe_values_ : built;
    return spheroid_of(probe_.header.srid)
        .radii(call_.use_spheroid_at ? DatumGetBool(arguments.values[1]) : call_.takes_geometry);
}

std::optional<SpaceBox> ShapePairs::box_of(const Question& value, const JoinBounds& bounds,
                                           double distance, bool is_operand) {
    if (!is_sane(distance) && !(distance < 0 && call_.test == Test::kBelow)) return pg::kEverywhere;
    if (!bounds.box || !value.header.is_known) return bounds.box;
    if (traits(call_.test).is_direction && !is_operand) {
        return pg::guarded([&] {
            Prepared half_plane;
            value.prepare(KeySpace::plane(), half_plane);
            if (half_plane.plane_region == nullptr) return pg::kEverywhere;
            const auto [low, high] =
                half_plane.plane_region->reach().clipped(Rect::square(FLT_MAX));
            return SpaceBox{{low.x, low.y, 0}, {high.x, high.y, 0}};
        });
    }
    if (is_flat()) return bounds.box->grown(std::max(distance, 0.0) + kEdgeError);
    if (!(distance > 0)) return bounds.box;
    const Spheroid& spheroid = spheroid_of(value.header.srid);
    return bounds.box->grown(distance /
                             std::min(spheroid.radii(true).least, spheroid.radii(false).least));
}

std::optional<SpaceBox> ShapePairs::describe_built(const pg::CallValues& row, Note& note) {
    static_assert(sizeof(BuiltNote) == sizeof(Note));
    const Question value = read(row.values[0], goes_by_vertices(call_.type, call_.test));
    const JoinBounds bounds = pg::guarded([&] { return join_bounds(value); });
    has_mixed_srids_ |= srid_.value_or(value.header.srid) != value.header.srid;
    srid_ = value.header.srid;

    const bool is_in_place = bytes_in_place(row.values[0]).has_value();
    const SimpleShape simple = is_in_place ? bounds.simple.value_or(SimpleShape{}) : SimpleShape{};
    const bool is_sound =
        bounds.box && !bounds.box->contains(pg::kEverywhere) && !value.header.is_empty;
    const auto outermost =
        static_cast<float>(is_sound ? faces::footprint(*bounds.box).outermost() : 0);
    new (note.data()) BuiltNote{simple.bytes, value.header.srid, 0, is_sound, simple.stride,
                                simple.count, simple.is_polygon, 0, outermost};
    return box_of(value, bounds, row.distance, form_.is_operand_built);
}

// A row of another SRID meets every built one, so that PostGIS refuses it as it would without us.
std::optional<SpaceBox> ShapePairs::start_probe(const pg::CallValues& row) {
    probe_values_ = row;
    probe_ = read(row.values[0], goes_by_vertices(call_.type, call_.test));
    prepared_probe_.reset();
    box_judge_.reset();
    probe_tests_ = 0;
    const JoinBounds bounds = pg::guarded([&] { return join_bounds(probe_); });
    simple_probe_ = bounds.simple;
    const bool is_sound =
        bounds.box && !bounds.box->contains(pg::kEverywhere) && !probe_.header.is_empty;
    outermost_ = is_sound ? faces::footprint(*bounds.box).outermost() : INFINITY;
    if (!traits(call_.test).is_on_boxes && (has_mixed_srids_ || srid_ != probe_.header.srid) &&
        mixed_probes_ < kMostMixedProbes) {
        ++mixed_probes_;
        simple_probe_.reset();
        return pg::kEverywhere;
    }
    if (!is_flat() && is_sound && traits(call_.test).is_ordering) radii_ = radii_of({});
    return box_of(probe_, bounds, row.distance, !form_.is_operand_built);
}

// The test, as a question of that row puts it to the other.
std::optional<Test> ShapePairs::test_asked_by(bool is_built) const {
    return is_built == form_.is_operand_built ? converse(call_.test) : call_.test;
}

Verdict ShapePairs::judge(const pg::CallValues& built, Note& note) {
    BuiltNote& own = BuiltNote::in(note);
    if (!own.is_sound || outermost_ == INFINITY) return Verdict::kMaybe;
    if (traits(call_.test).is_on_boxes) return judge_boxes(built, own);
    const double distance = built.distance + probe_values_.distance;
    if (own.srid != probe_.header.srid || !is_sane(distance) ||
        (call_.test == Test::kBelow && distance == 0))
        return Verdict::kMaybe;
    if (own.count > 0 && simple_probe_) {
        return is_flat() ? judge_simple(own, distance)
                         : judge_points_on_globe(own.simple()[0], distance, radii_of(built));
    }
    const bool is_built_larger =
        own.count == 0 && (simple_probe_ || toast_raw_datum_size(built.values[0]) >=
                                                toast_raw_datum_size(probe_values_.values[0]));
    return is_built_larger ? judge_by_built(built, own, distance)
                           : judge_by_probe(built, own, distance);
}

Verdict ShapePairs::judge_boxes(const pg::CallValues& built, BuiltNote& note) {
    static const Prepared kNothingPrepared;
    const std::optional<Test> test = test_asked_by(false);
    if (!test) return Verdict::kMaybe;
    const std::optional<std::string_view> bytes = bytes_in_place(built.values[0]);
    if (!bytes && note.known == nullptr) {
        const StoredHeader header = header_of(built.values[0]);
        note.known = pg::guarded([&] { return &headers_.emplace_back(header); });
    }
    return pg::guarded([&] {
        if (!box_judge_) {
            probe_.test = *test;
            box_judge_.emplace(probe_, kNothingPrepared);
        }
        return bytes ? box_judge_->judge(StoredHeader::of(*bytes), *bytes)
                     : box_judge_->judge(*static_cast<const StoredHeader*>(note.known), {});
    });
}

// The far end of an edge takes part in PostGIS's rounding, wherever the shapes meet.
Verdict ShapePairs::judge_simple(const BuiltNote& note, double distance) const {
    const SimpleShape built = note.simple();
    const double outermost = std::max(outermost_, double{note.outermost}) + distance;
    const double margin = kEdgeError + 2 * rounding_error(outermost);
    const SimpleShape probe = simple_probe_.value_or(built);
    return verdict_of(call_.test, form_.is_operand_built
                                      ? contact_of(built, probe, distance, margin)
                                      : contact_of(probe, built, distance, margin));
}

Verdict ShapePairs::judge_points_on_globe(Vec2 built, double distance, Radii radii) const {
    const double angle = Arc::between(to_vector(as_lon_lat(built)),
                                      to_vector(as_lon_lat(probe_.header.point.value_or(built))))
                             .radians();
    if ((angle - kPointError) * radii.least > distance) return Verdict::kNo;
    const bool is_near =
        traits(call_.test).one_vertex_suffices && (angle + kPointError) * radii.most < distance;
    return is_near ? Verdict::kYes : Verdict::kMaybe;
}

// None if preparing the value would settle nothing.
std::optional<Question> ShapePairs::question_of(Datum value, bool is_built, double distance,
                                                Radii radii) const {
    const std::optional<Test> test = test_asked_by(is_built);
    if (!test || !traits(*test).holds_inside) return std::nullopt;
    const std::string_view bytes = bytes_of(value);
    return Question{call_.type, *test, StoredHeader::of(bytes), bytes, distance, radii};
}

// Beyond the limit, pairs are left to PostGIS until that has cost as much as to start afresh.
bool ShapePairs::has_room_to_prepare() {
    if (prepared_bytes_ < std::max(pg::ShapeCache::budget(), std::size_t{1024} * work_mem))
        return true;
    if (++refusals_ <= prepared_.size() || era_ == UINT16_MAX) return false;
    prepared_.clear();
    prepared_bytes_ = refusals_ = 0;
    ++era_;
    return true;
}

// To prepare a row costs more than one test by PostGIS does, so its first is left to that.
Verdict ShapePairs::judge_by_built(const pg::CallValues& built, BuiltNote& note, double distance) {
    const Radii radii = is_flat() ? Radii{} : radii_of(built);
    if (note.known == nullptr || note.era != era_) {
        if (std::exchange(note.tests, 1) == 0 || !has_room_to_prepare()) return Verdict::kMaybe;
        const std::optional<Question> question =
            question_of(built.values[0], true, distance, radii);
        if (!question) return Verdict::kMaybe;
        note.known = pg::guarded([&] { return &prepared_.emplace_back(*question); });
        note.era = era_;
        prepared_bytes_ += prepared_.back().memory_used();
    }
    PreparedRow& row = *const_cast<PreparedRow*>(static_cast<const PreparedRow*>(note.known));
    if (row.question().distance != distance || row.question().radii.least != radii.least)
        return Verdict::kMaybe;
    if (!simple_probe_ || simple_probe_->count > 1) return row.judge_shape(probe_values_.values[0]);
    return pg::guarded([&] { return row.judge_point((*simple_probe_)[0]); });
}

Verdict ShapePairs::judge_by_probe(const pg::CallValues& built, const BuiltNote& note,
                                   double distance) {
    const Radii radii = is_flat() ? Radii{} : radii_of(built);
    if (!prepared_probe_) {
        if (++probe_tests_ != 2) return Verdict::kMaybe;
        const std::optional<Question> question =
            question_of(probe_values_.values[0], false, distance, radii);
        if (!question) return Verdict::kMaybe;
        pg::guarded([&] { prepared_probe_.emplace(*question); });
    }
    PreparedRow& row = *prepared_probe_;
    if (row.question().distance != distance || row.question().radii.least != radii.least)
        return Verdict::kMaybe;
    if (note.count != 1) return row.judge_shape(built.values[0]);
    return pg::guarded([&] { return row.judge_point(note.simple()[0]); });
}

// A chord is shorter than its arc.
Distance ShapePairs::least_distance(double gap) const {
    if (call_.takes_geometry && gap == 0) return Distance::negative();
    return Distance(is_flat() ? gap : gap * radii_.least);
}

Distance ShapePairs::most_distance(const Note& note, double reach) const {
    const BuiltNote& own = BuiltNote::in(note);
    if (call_.takes_geometry || own.count != 1 || own.srid != probe_.header.srid ||
        !simple_probe_ || simple_probe_->count != 1)
        return Distance::null();
    if (is_flat()) return reach < kFarthest ? Distance(reach) : Distance::null();
    return Distance((Arc::from_chord(reach).radians() + kPointError) * radii_.most);
}

void ShapePairs::forget_notes() {
    prepared_.clear();
    headers_.clear();
    prepared_bytes_ = refusals_ = 0;
    era_ = 1;
}

void ShapePairs::forget_rows() {
    srid_.reset();
    has_mixed_srids_ = false;
    mixed_probes_ = 0;
}

}  // namespace sfc::postgis
