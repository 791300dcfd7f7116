#include "postgis/row_judge.h"

#include "core/key/edges_on_map.h"
#include "core/key/globe_key.h"
#include "postgis/bounds.h"
#include "postgis/stored_keys.h"
#include "postgis/value.h"

extern "C" {
#include "access/detoast.h"
}

namespace sfc::postgis {
namespace {

// PostGIS judges a row of fewer bytes about as quickly as its outline could be found.
constexpr std::size_t kLargeRow = 1024;

// How many vertices of a row are tried, where one is enough and where all must pass.
constexpr std::size_t kVerticesTried = 8;
constexpr std::size_t kVerticesRequired = 64;

// GEOS drops a line or a ring that is too short once repeated positions are left out.
bool is_collapsed(const Shape::Part& part) {
    const std::vector<LonLat>& p = part.positions;
    const std::size_t least = part.role == Shape::Role::kPoint  ? 1
                              : part.role == Shape::Role::kLine ? 2
                                                                : 4;
    std::size_t count = 1;
    for (std::size_t i = 1; i < p.size() && count < least; ++i)
        count += p[i].lon != p[i - 1].lon || p[i].lat != p[i - 1].lat ? 1 : 0;
    return count < least;
}

// Whether all of PostGIS's methods take the shape to be where its vertices are.
bool is_plain(Type type, const StoredHeader& header, const Shape& shape) {
    if (!is_predictable(shape) || shape.type == Shape::Type::kCollection ||
        std::any_of(shape.parts.begin(), shape.parts.end(), is_collapsed)) {
        return false;
    }
    const std::optional<Rect> own = bounding_rect(shape);
    if (!own) return false;
    if (type == Type::kGeography) return kMap.contains(*own);
    return !header.box || stored_rect(header).value_or(Rect()).contains(*own);
}

// Whether a geography's key, which follows its stored box, also tells where its vertices are.
bool lies_in_its_box(const StoredHeader& header, const Shape& shape) {
    if (!header.box) return true;
    const SpaceBox box = stored_space_box(header).value_or(SpaceBox()).grown(kUnitFloatError);
    std::size_t step = 0;
    return std::all_of(shape.parts.begin(), shape.parts.end(), [&](const Shape::Part& part) {
        return std::all_of(part.positions.begin(), part.positions.end(), [&](LonLat position) {
            check_interrupt(step++);
            return box.contains(SpaceBox().joined(to_vector(position)));
        });
    });
}

// Whether a plain geometry certainly fails, now that its vertices are known.
bool is_clear_of(const Condition& condition, const Shape& shape) {
    const auto* planar = dynamic_cast<const PlaneCondition*>(&condition);
    const std::optional<Rect> bounds = bounding_rect(shape);
    return planar != nullptr && bounds &&
           planar->area().judge(*bounds, Rows::kShapes) == Verdict::kNo;
}

// The verdict on a plain shape, from the condition of a query with the row's relation.
Verdict judge_shape(const Query& row, const Shape& shape, const Condition& condition,
                    bool is_query_a_point, Verdict by_key) {
    if (by_key != Verdict::kMaybe) return by_key;
    if (row.type == Type::kGeometry && is_clear_of(condition, shape)) return Verdict::kNo;
    // A hole that strays from its shell can change what PostGIS measures to.
    if (row.relation > Relation::kIntersects || shape.has(Shape::Role::kHole))
        return Verdict::kMaybe;

    const auto passes = [&](LonLat p) {
        return condition.judge_key(row.type == Type::kGeometry ? plane_key(Vec2{p.lon, p.lat})
                                                               : globe_key(p)) == Verdict::kYes;
    };
    bool is_certain = false;
    if (row.type == Type::kGeography && !is_query_a_point) {
        // On geography PostGIS looks for one vertex of its own choice within a polygon.
        is_certain =
            shape.vertex_count() <= kVerticesRequired &&
            std::all_of(shape.parts.begin(), shape.parts.end(), [&](const Shape::Part& part) {
                return std::all_of(part.positions.begin(), part.positions.end(), passes);
            });
    } else {
        const std::vector<LonLat>& positions = shape.parts[0].positions;
        const std::size_t step = positions.size() / kVerticesTried + 1;
        for (std::size_t i = 0; i < positions.size() && !is_certain; i += step)
            is_certain = passes(positions[i]);
    }
    return is_certain ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace

Verdict RowJudge::judge(const pg::SourceRow& row, Verdict by_key) {
    const std::size_t size = toast_raw_datum_size(row.value);
    if (size > OutlineCache::largest_value()) return Verdict::kMaybe;
    if (by_key == Verdict::kMaybe && size >= kLargeRow)
        return size > query_.bytes.size() ? judge_by_outline(row) : Verdict::kMaybe;
    if (is_on_boxes(query_.relation) || !(may_accept() || query_.type == Type::kGeography))
        return Verdict::kMaybe;
    return judge_by_vertices(row.value, by_key);
}

bool RowJudge::may_accept() const {
    return query_.relation <= Relation::kInShape && (!query_.header.point || query_.distance > 0);
}

const Shape& RowJudge::shape() {
    if (!shape_) shape_ = query_.shape();
    return *shape_;
}

bool RowJudge::is_shape_plain() {
    if (!is_shape_plain_) {
        is_shape_plain_ =
            is_plain(query_.type, query_.header, shape()) &&
            (query_.type == Type::kGeometry || lies_in_its_box(query_.header, shape()));
    }
    return *is_shape_plain_;
}

// A key bounds a shape on the globe by a ball, which is far larger than a line is.
bool RowJudge::may_come_near(const Shape& row) {
    if (!reach_on_map_) {
        const bool is_bounded = is_predictable(shape()) && query_.distance >= 0;
        reach_on_map_ = (is_bounded ? surroundings_on_map(
                                          shape(), query_.distance / query_.radii.least + kArcError)
                                    : std::nullopt)
                            .value_or(kWholePlane);
    }
    return may_enter(row, *reach_on_map_);
}

Verdict RowJudge::judge_by_vertices(Datum row, Verdict by_key) {
    const std::string_view bytes = bytes_of(row);
    const Query own = {query_.type, query_.relation, StoredHeader::of(bytes), bytes};
    if (!own.header.is_known || own.header.srid != query_.header.srid) return Verdict::kMaybe;
    return pg::guarded([&] {
        const Shape shape = own.shape();
        if (!is_plain(own.type, own.header, shape)) return Verdict::kMaybe;
        if (own.type == Type::kGeography && !may_come_near(shape)) return Verdict::kNo;
        if (!may_accept()) return Verdict::kMaybe;
        return judge_shape(own, shape, condition_, query_.header.point.has_value(), by_key);
    });
}

Verdict RowJudge::judge_by_outline(const pg::SourceRow& row) {
    const Relation relation = converse(query_.relation);
    const bool is_on_box = is_on_boxes(relation);
    if (relation > Relation::kInShape || query_.header.is_empty) return Verdict::kMaybe;
    const OutlineCache::Lookup found = OutlineCache::of_connection().find(row, query_);
    const StoredOutline* outline =
        found.is_worth_preparing ? prepare_outline(row.value) : found.outline;
    if (outline == nullptr) return Verdict::kMaybe;

    return pg::guarded([&] {
        if (!key_)
            key_ = (query_.type == Type::kGeometry ? geometry_key : geography_key)(query_.header,
                                                                                   query_.bytes);
        const Condition& condition = *outline->prepared.condition;
        Verdict verdict = condition.judge_key(*key_);
        if (!is_on_box && !query_.header.point) {
            verdict = is_shape_plain() ? judge_shape({query_.type, relation, query_.header},
                                                     shape(), condition, false, verdict)
                                       : Verdict::kMaybe;
        }
        if (!is_on_box && outline->srid != query_.header.srid) verdict = Verdict::kMaybe;
        OutlineCache::of_connection().keep_within_budget();
        return verdict;
    });
}

const StoredOutline* RowJudge::prepare_outline(Datum row) const {
    Query own = query_;
    own.relation = converse(query_.relation);
    own.bytes = is_on_boxes(own.relation) ? std::string_view() : bytes_of(row);
    own.header = own.bytes.empty() ? header_of(row) : StoredHeader::of(own.bytes);
    if (own.bytes.empty() && own.needs_bytes()) own.bytes = bytes_of(row);
    return pg::guarded([&] {
        StoredOutline outline = {{}, own.header.srid};
        outline.prepared.condition = &condition_of(own, format_, outline.prepared.parts);
        return &OutlineCache::of_connection().add(std::move(outline));
    });
}

}  // namespace sfc::postgis
