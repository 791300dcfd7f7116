#include "postgis/clauses/row_judge.h"

#include "core/key/format/globe_key.h"
#include "core/key/format/plane_key.h"
#include "core/lonlat/edges_on_map.h"
#include "core/lonlat/map_images.h"
#include "pg/values/shape_cache.h"
#include "postgis/clauses/row_identity.h"
#include "postgis/format/bounds.h"
#include "postgis/format/stored_keys.h"
#include "postgis/value.h"

extern "C" {
#include "access/detoast.h"
}

namespace sfc::postgis {
namespace {

// PostGIS judges a row of fewer bytes about as quickly as its outline could be found.
constexpr std::size_t kLargeRow = 1024;

// Beside a row that is not this much larger, the query's shape is too large for an outline to
// settle.
constexpr std::size_t kTimesTheShape = 4;

// In bytes. If a walk along the vertices of a larger row settles nothing, too much is lost.
constexpr std::size_t kLargestWalked = 16384;

// How many vertices of a row are tried, where one is enough and where all must pass.
constexpr std::size_t kVerticesTried = 8;
constexpr std::size_t kVerticesRequired = 64;

// GEOS drops a line or a ring that is too short once repeated positions are left out.
bool is_collapsed(const Shape::Part& part) {
    const std::vector<Vec2>& p = part.positions;
    const std::size_t least = part.role == Shape::Role::kPoint  ? 1
                              : part.role == Shape::Role::kLine ? 2
                                                                : 4;
    std::size_t count = 1;
    for (std::size_t i = 1; i < p.size() && count < least; ++i) count += p[i] != p[i - 1] ? 1 : 0;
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
        return std::all_of(part.positions.begin(), part.positions.end(), [&](Vec2 position) {
            check_interrupt(step++);
            return box.contains(SpaceBox().joined(to_vector(as_lon_lat(position))));
        });
    });
}

// For a test that one vertex can pass, on a shape that has only points and lines. A winding line
// may miss a region that its box covers, so it is judged a few edges at a time.
Verdict judge_edges(const Shape& shape, const PlaneRegion& region) {
    constexpr std::size_t kEdgesAtOnce = 8;
    Verdict whole = Verdict::kNo;
    for (const Shape::Part& part : shape.parts) {
        const std::vector<Vec2>& p = part.positions;
        for (std::size_t first = 0; first < p.size(); first += kEdgesAtOnce) {
            check_interrupt(first);
            Rect bounds;
            for (std::size_t i = first; i <= first + kEdgesAtOnce && i < p.size(); ++i)
                bounds = bounds.joined(Rect::at(p[i]));
            whole = std::max(whole, region.judge(bounds, Rows::kShapes));
            if (whole == Verdict::kYes) return whole;
        }
    }
    return whole;
}

// The verdict of a prepared question on a plain shape. `row` gives the question's type and test.
Verdict judge_shape(const Question& row, const Shape& shape, const Prepared& prepared,
                    bool is_query_a_point, Verdict by_key) {
    if (by_key != Verdict::kMaybe) return by_key;
    if (prepared.plane_region != nullptr &&
        prepared.plane_region->judge(bounding_rect(shape).value_or(kWholePlane), Rows::kShapes) ==
            Verdict::kNo) {
        return Verdict::kNo;
    }
    // A hole that strays from its shell can change what PostGIS measures to.
    if (!traits(row.test).one_vertex_suffices || shape.has(Shape::Role::kHole))
        return Verdict::kMaybe;
    if (prepared.plane_region != nullptr && !shape.has(Shape::Role::kShell) &&
        shape.vertex_count() > kVerticesTried) {
        const Verdict by_edges = judge_edges(shape, *prepared.plane_region);
        if (by_edges != Verdict::kMaybe) return by_edges;
    }

    const auto passes = [&](Vec2 p) {
        const Key key = row.type == Type::kGeometry ? plane_key(p) : globe_key(as_lon_lat(p));
        return prepared.condition->judge_key(key) == Verdict::kYes;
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
        const std::vector<Vec2>& positions = shape.parts[0].positions;
        const std::size_t step = positions.size() / kVerticesTried + 1;
        for (std::size_t i = 0; i < positions.size() && !is_certain; i += step)
            is_certain = passes(positions[i]);
    }
    return is_certain ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace

Verdict RowJudge::judge(const pg::SourceRow& row, Verdict by_key) {
    const std::size_t size = toast_raw_datum_size(row.value);
    if (size > pg::ShapeCache::largest_value()) return Verdict::kMaybe;
    if (by_key == Verdict::kMaybe && size >= kLargeRow) {
        if (size > kTimesTheShape * question_.bytes.size()) return judge_by_outline(row);
        if (question_.type == Type::kGeography || size > kLargestWalked) return Verdict::kMaybe;
    }
    if (!may_accept() && question_.type != Type::kGeography) return Verdict::kMaybe;
    return judge_by_vertices(row.value, by_key);
}

bool RowJudge::may_accept() const {
    return traits(question_.test).holds_inside &&
           (!question_.header.point || question_.distance > 0);
}

const Shape& RowJudge::shape() {
    if (!shape_) shape_ = question_.shape();
    return *shape_;
}

bool RowJudge::is_shape_plain() {
    if (!is_shape_plain_) {
        is_shape_plain_ =
            is_plain(question_.type, question_.header, shape()) &&
            (question_.type == Type::kGeometry || lies_in_its_box(question_.header, shape()));
    }
    return *is_shape_plain_;
}

// A key bounds a shape on the globe by a ball, which is far larger than a line is.
bool RowJudge::may_come_near(const Shape& row) {
    if (!reach_on_map_) {
        const bool is_bounded = is_predictable(shape()) && question_.distance >= 0;
        reach_on_map_ =
            (is_bounded ? surroundings_on_map(
                              shape(), question_.distance / question_.radii.least + kArcError)
                        : std::nullopt)
                .value_or(kWholePlane);
    }
    return may_enter(row, *reach_on_map_);
}

Verdict RowJudge::judge_by_vertices(Datum row, Verdict by_key) {
    const std::string_view bytes = bytes_of(row);
    const Question own = {question_.type, question_.test, StoredHeader::of(bytes), bytes};
    if (!own.header.is_known || own.header.srid != question_.header.srid) return Verdict::kMaybe;
    return pg::guarded([&] {
        const Shape shape = own.shape();
        if (!is_plain(own.type, own.header, shape)) return Verdict::kMaybe;
        if (own.type == Type::kGeography && !may_come_near(shape)) return Verdict::kNo;
        if (!may_accept()) return Verdict::kMaybe;
        return judge_shape(own, shape, prepared_, question_.header.point.has_value(), by_key);
    });
}

// Preparing a row costs more than one test by PostGIS does, so its first time is left to that.
Verdict RowJudge::judge_by_outline(const pg::SourceRow& row) {
    Question swapped = question_;
    swapped.test = converse(question_.test).value_or(Test::kMayMeet);
    const std::optional<RowIdentity> row_identity = RowIdentity::of(row);
    if (!traits(swapped.test).holds_inside || question_.header.is_empty || !row_identity)
        return Verdict::kMaybe;

    pg::ShapeCache& cache = pg::ShapeCache::of_connection();
    const pg::ShapeCache::Miss miss = pg::guarded([&] {
        identity_ = "row";
        swapped.append_to(identity_, space_);
        pg::append_bytes(identity_, question_.header.srid);
        row_identity->append_to(identity_);
        pg::ShapeCache::Lookup found = cache.find(identity_);
        outline_ = std::move(found.shape);
        return found.miss;
    });
    if (miss.is_second) {
        swapped.bytes = bytes_of(row.value);
        swapped.header = StoredHeader::of(swapped.bytes);
        if (swapped.header.srid != question_.header.srid) return Verdict::kMaybe;
        pg::guarded([&] {
            outline_ = cache.add(identity_, miss,
                                 [&](Prepared& outline) { swapped.prepare(space_, outline); });
        });
    }
    if (outline_ == nullptr) return Verdict::kMaybe;

    return pg::guarded([&] {
        if (!key_) {
            key_ = (question_.type == Type::kGeometry ? geometry_key : geography_key)(
                question_.header, question_.bytes, KeyVersion::kFine);
        }
        const Verdict by_key = outline_->condition->judge_key(*key_);
        if (question_.header.point) return by_key;
        return is_shape_plain() ? judge_shape(swapped, shape(), *outline_, false, by_key)
                                : Verdict::kMaybe;
    });
}

}  // namespace sfc::postgis
