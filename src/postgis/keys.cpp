// sfc_key() of geometry and of geography. Neither raises an error for any value.
#include "core/key/globe_key.h"
#include "core/key/plane_key.h"
#include "postgis/bounds.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

// For a value that has no box of its own, and so nearly always just one or two vertices.
template <typename KeyOf>
Key key_from_vertices(FunctionCallInfo fcinfo, const Space& space, KeyOf key_of) {
    const std::string_view wkb = wkb_argument(fcinfo);
    return pg::guarded([&] {
        const Shape shape = parse_any_wkb(wkb);
        return (shape.is_irregular ? std::nullopt : key_of(shape)).value_or(space.unbounded_key());
    });
}

// The operators go by the stored box, and the functions by the point.
bool has_true_box(const StoredHeader& header, Vec2 point) {
    const std::optional<Rect> stored = stored_rect(header);
    return stored && stored->contains(Rect::at(point)) &&
           float_box(Rect::at(point)).contains(*stored);
}

}  // namespace

SFC_FUNCTION(sfc_key_of_geometry) {
    const StoredHeader header = StoredHeader::of(PG_GETARG_DATUM(0));
    if (!header.is_known) return kPlane.unbounded_key();
    if (header.is_empty) return header.box ? kPlane.unbounded_key() : kPlane.empty_key();
    if (header.point)
        return !header.box || has_true_box(header, *header.point) ? plane_key(*header.point)
                                                                  : kPlane.unbounded_key();
    if (header.box) return plane_key(stored_rect(header).value_or(kWholePlane));
    return key_from_vertices(fcinfo, kPlane, [](const Shape& shape) -> std::optional<Key> {
        const std::optional<Rect> bounds = bounding_rect(shape);
        return bounds ? std::optional(plane_key(float_box(*bounds))) : std::nullopt;
    });
}

SFC_FUNCTION(sfc_key_of_geography) {
    const StoredHeader header = StoredHeader::of(PG_GETARG_DATUM(0));
    if (!header.is_known) return kGlobe.unbounded_key();
    if (header.is_empty) return header.box ? kGlobe.unbounded_key() : kGlobe.empty_key();
    if (header.point) return globe_key(LonLat{header.point->x, header.point->y});
    if (header.box) return globe_key(stored_space_box(header).value_or(SpaceBox()));
    return key_from_vertices(fcinfo, kGlobe, [](const Shape& shape) -> std::optional<Key> {
        const std::optional<SpaceBox> bounds = bounding_space_box(shape);
        return bounds ? std::optional(globe_key(*bounds)) : std::nullopt;
    });
}

}  // namespace sfc::postgis
