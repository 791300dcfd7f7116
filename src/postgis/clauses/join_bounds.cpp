#include "postgis/clauses/join_bounds.h"

#include "postgis/format/bounds.h"

namespace sfc::postgis {
namespace {

using pg::kEverywhere;

// A stored box is cut off at the largest float, and from here on may not hold its shape.
constexpr double kLargestBox = 1e38;

// Where empty values meet each other, and are as far from the rest as PostGIS takes them to be.
constexpr SpaceBox kNowhere = {{FLT_MAX, FLT_MAX, 0}, {FLT_MAX, FLT_MAX, 0}};

// None unless the positions are finite, and PostGIS and GEOS agree that they make that kind of
// shape.
std::optional<Rect> bounds_if_sound(const SimpleShape& shape) {
    Rect bounds = Rect::at(shape[0]);
    double sum = shape[0].x + shape[0].y;
    std::size_t distinct = 1;
    for (std::size_t i = 1; i < shape.count; ++i) {
        bounds = bounds.joined(Rect::at(shape[i]));
        sum += shape[i].x + shape[i].y;
        distinct += shape[i] != shape[i - 1] ? 1 : 0;
    }
    const bool is_whole = shape.is_polygon ? distinct >= 4 && shape[0] == shape[shape.count - 1]
                                           : distinct >= std::min<std::size_t>(shape.count, 2);
    return is_whole && std::isfinite(sum) ? std::optional(bounds) : std::nullopt;
}

JoinBounds in_plane(const Rect& rect, std::optional<SimpleShape> simple = std::nullopt) {
    if (!(rect.outermost() < kLargestBox)) return {kEverywhere};
    return {SpaceBox{{rect.low.x, rect.low.y, 0}, {rect.high.x, rect.high.y, 0}}, simple};
}

JoinBounds geometry_bounds(const Question& value) {
    const TestTraits test = traits(value.test);
    const StoredHeader& header = value.header;
    if (header.is_empty && !header.box) {
        if (test.compares_empty_boxes || value.test == Test::kBoxDistance) return {kEverywhere};
        return {test.matches_empty ? std::optional(kNowhere) : std::nullopt};
    }
    const std::optional<Rect> stored = stored_rect(header);
    if (header.box && (!stored || header.is_empty)) return {kEverywhere};

    const std::optional<SimpleShape> simple = simple_shape(value.bytes);
    if (const std::optional<Rect> own = simple ? bounds_if_sound(*simple) : std::nullopt) {
        if (!stored) return in_plane(*own, simple);
        return in_plane(stored->joined(*own),
                        stored->contains(*own) && !header.point ? simple : std::nullopt);
    }
    if (stored && !header.point && !goes_by_vertices(value.type, value.test))
        return in_plane(*stored);
    const Shape shape = value.shape();
    if (stored && !shape.is_understood) return in_plane(*stored);
    const std::optional<Rect> own = bounding_rect(shape);
    if (!own || (shape.is_irregular && !stored)) return {kEverywhere};
    return in_plane(stored ? own->joined(*stored) : *own);
}

JoinBounds geography_bounds(const Question& value) {
    const StoredHeader& header = value.header;
    if (header.is_empty) return {header.box ? std::optional(kEverywhere) : std::nullopt};
    JoinBounds bounds = {stored_space_box(header)};
    if (header.point) {
        const LonLat position = as_lon_lat(*header.point);
        if (!is_valid(position) || (header.box && !bounds.box)) return {kEverywhere};
        bounds.box = bounds.box.value_or(SpaceBox()).joined(to_vector(position));
        if (!header.box) bounds.simple = simple_shape(value.bytes);
    } else if (!header.box) {
        const Shape shape = value.shape();
        if (!shape.is_irregular) bounds.box = space_box_of_arcs(shape);
    }
    if (!bounds.box) return {kEverywhere};
    const bool is_on_boxes = traits(value.test).is_on_boxes;
    bounds.box = bounds.box->grown(kUnitFloatError + (header.point || is_on_boxes ? 0 : kArcError));
    // Of a value with M and no Z, && leaves out z.
    if (header.has_only_m && is_on_boxes) {
        bounds.box->low.z = -FLT_MAX;
        bounds.box->high.z = FLT_MAX;
    }
    return bounds;
}

}  // namespace

JoinBounds join_bounds(const Question& value) {
    if (!value.header.is_known) return {kEverywhere};
    return value.type == Type::kGeometry ? geometry_bounds(value) : geography_bounds(value);
}

}  // namespace sfc::postgis
